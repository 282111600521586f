// What the user has chosen to look at.
import { computed } from "@preact/signals";
import type { Layer, Table } from "#pkg/antlane";
import { areParallel, indexById } from "../../instance/read";
import { choice } from "../../lib/signals";
import { doc, origin } from "../work/workspace";

export const TAB_NAMES = ["run", "edit", "discounts", "compare", "learn"] as const;
export type Tab = (typeof TAB_NAMES)[number];
export type RouteMode = "best" | "fittest" | "move" | "none";

/** Records of one table, by id. */
export interface Selection {
  nodes: ReadonlySet<string>;
  edges: ReadonlySet<string>;
}

export const NOTHING: Selection = { nodes: new Set(), edges: new Set() };

export const [tab, showTab] = choice<Tab>("run");
/** The table under the editor's canvas, if one is open. */
export const [drawer, showDrawer] = choice<Table | undefined>(undefined);
export const [layer, showLayer] = choice<Layer>("pheromone");
export const [routeMode, showRoutes] = choice<RouteMode>("best");
/** Whether the optimal routes are outlined beneath the run's. */
export const [overlay, showOverlay] = choice(false);
export const [selection, select] = choice<Selection>(NOTHING);
export const [chosenTask, chooseTask] = choice<string | undefined>(undefined);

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

export function selectOnly(table: Table, ...ids: string[]): void {
  if (table === "tasks") chooseTask(ids[0]);
  select(table === "nodes" || table === "edges" ? { ...NOTHING, [table]: new Set(ids) } : NOTHING);
}

export function dropFocusOnOpening(): void {
  void origin.value;
  select(NOTHING);
  chooseTask(undefined);
}

function indices(ids: ReadonlySet<string>, records: readonly { id: string }[]): Set<number> {
  return new Set([...ids].flatMap((id) => indexById(records).get(id) ?? []));
}

export const selectedNodes = computed(() => indices(selection.value.nodes, doc.value.nodes));
export const selectedEdges = computed(() => indices(selection.value.edges, doc.value.edges));
