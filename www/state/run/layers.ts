// What line width can show of a run.
import { computed } from "@preact/signals";
import type { Algorithm, Layer, Options } from "#pkg/antlane";
import { layer } from "../view/focus";
import { settings } from "./settings";

/** The layers that an algorithm has. */
export function layersOf({ algorithm = "daco", weight }: Options = {}): Layer[] {
  const colony: Layer[] = ["pheromone", "probability", "traffic"];
  const layers: Partial<Record<Algorithm, Layer[]>> = {
    aco: colony,
    daco: weight === undefined ? [...colony, "gamma"] : colony,
    mmas: colony,
    ga: ["traffic"],
  };
  return layers[algorithm] ?? [];
}

/** The chosen layer, or the nearest thing that the algorithm has. */
export const shownLayer = computed(() => {
  const offered = layersOf(settings.value);
  return offered.includes(layer.value) ? layer.value : (offered[0] ?? layer.value);
});
