// What the user has chosen to look at.
import { computed, effect, signal } from "@preact/signals";
import type { Algorithm, Layer, Table } from "#pkg/antlane";
import { areParallel, indexById } from "./instance";
import { settings } from "./settings";
import { doc, origin } from "./workspace";

export type Tab = "run" | "edit" | "discounts" | "compare" | "learn";
export type RouteMode = "best" | "fittest" | "none";

/** Records of one table, by id. */
export interface Selection {
  nodes: ReadonlySet<string>;
  edges: ReadonlySet<string>;
}

export const NOTHING: Selection = { nodes: new Set(), edges: new Set() };

export const tab = signal<Tab>("run");
export const layer = signal<Layer>("pheromone");
export const routeMode = signal<RouteMode>("best");
/** Whether the optimal routes are outlined beneath the run's. */
export const overlay = signal(false);
export const selection = signal<Selection>(NOTHING);
export const chosenTask = signal<string | undefined>(undefined);

/** The index of the one task in focus; undefined shows all. */
export const focusedTask = computed(() =>
  chosenTask.value === undefined ? undefined : indexById(doc.value.tasks).get(chosenTask.value),
);

const MOST_PLOTTED = 6;
const NO_EDGES: readonly number[] = [];

/** The one edge that is picked, and then those parallel to it. */
export const plottedEdges = computed(() => {
  const [[id, another], { edges }] = [selection.value.edges, doc.value];
  const picked = another === undefined && tab.value === "run" ? indexById(edges).get(id ?? "") : undefined;
  const edge = edges[picked ?? -1];
  if (picked === undefined || !edge) return NO_EDGES;
  const parallel = [...edges.entries()].filter(([index, other]) => index !== picked && areParallel(edge, other));
  return [picked, ...parallel.map(([index]) => index)].slice(0, MOST_PLOTTED);
});

/** The layers that an algorithm has. */
export function layersOf(algorithm: Algorithm): Layer[] {
  const colony: Layer[] = ["pheromone", "probability", "traffic"];
  const layers: Partial<Record<Algorithm, Layer[]>> = {
    aco: colony,
    daco: [...colony, "gamma"],
    mmas: colony,
    ga: ["traffic"],
  };
  return layers[algorithm] ?? [];
}

/** The chosen layer, or the nearest thing that the algorithm has. */
export const shownLayer = computed(() => {
  const offered = layersOf(settings.value?.algorithm ?? "daco");
  return offered.includes(layer.value) ? layer.value : (offered[0] ?? layer.value);
});

export function selectOnly(table: Table, ...ids: string[]): void {
  if (table === "tasks") chosenTask.value = ids[0];
  selection.value = table === "nodes" || table === "edges" ? { ...NOTHING, [table]: new Set(ids) } : NOTHING;
}

effect(() => {
  void origin.value;
  selection.value = NOTHING;
  chosenTask.value = undefined;
});
