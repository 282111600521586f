// What line width can show of a run.
import { computed } from "@preact/signals";
import type { Layer, Options } from "#pkg/antlane";
import { COLONIES } from "../../lib/words/parameters";
import { layer } from "../view/focus";
import { settings } from "./settings";

/** The layers that an algorithm has. */
export function layersOf({ algorithm = "daco", weight }: Options = {}): Layer[] {
  if (!COLONIES.includes(algorithm)) return algorithm === "ga" ? ["traffic"] : [];
  const colony: Layer[] = ["pheromone", "probability", "traffic"];
  return algorithm === "daco" && weight === undefined ? [...colony, "gamma"] : colony;
}

/** The chosen layer, or the nearest thing that the algorithm has. */
export const shownLayer = computed(() => {
  const offered = layersOf(settings.value);
  return offered.includes(layer.value) ? layer.value : (offered[0] ?? layer.value);
});
