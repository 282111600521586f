// The parts of a picture that every tab shares.
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { FEW_EDGES } from "../drawing/geometry";
import type { Drag, Gestures, Spot } from "../drawing/gestures";
import { type Picture, routesOf } from "../drawing/picture";
import { strengths } from "../drawing/strength";
import type { Motion } from "../drawing/surface";
import { drawnAt } from "../instance/positions";
import type { Point } from "../instance/read";
import { wholeShares } from "../lib/words/figures";
import { t } from "../lib/words/language";
import { barredEdges } from "../state/plan/barred";
import type { Colony, Frame } from "../state/run/colony";
import { runOptimum } from "../state/run/hindsight";
import { colonies, colony } from "../state/run/player";
import {
  focusedTask,
  NOTHING,
  overlay,
  routeMode,
  select,
  selectedEdges,
  selectedNodes,
  selectOnly,
} from "../state/view/focus";
import { doc, moveNodes, work } from "../state/work/workspace";
import { landAround } from "./land";

/** What a tab puts on the stage. */
export interface Scene {
  picture: ReadonlySignal<Picture>;
  gestures: () => Gestures;
  /** The run whose figures are shown. */
  frame?: ReadonlySignal<Frame | undefined>;
  motion?: ReadonlySignal<Motion | undefined>;
  /** Whether its ants are kept off the canvas. */
  still?: () => boolean;
}

/** Where nodes are while they are being dragged. */
const dragged = signal<ReadonlyMap<string, Point> | undefined>(undefined);
const nodes = computed(() => doc.value.nodes);
const layout = computed(() => work.value.layout);

const resting = computed(() => drawnAt(nodes.value, layout.value));

export const places = computed(() =>
  dragged.value
    ? resting.value.map((place, node) => dragged.value?.get(nodes.value[node]?.id ?? "") ?? place)
    : resting.value,
);

const land = computed(() => landAround.value?.(nodes.value, resting.value));

/** The bare network, with the selection and the task in focus. */
export const basePicture = computed<Picture>(() => ({
  doc: doc.value,
  places: places.value,
  land: land.value,
  isExhibit: work.value.source === "lesson" && doc.value.edges.length <= FEW_EDGES,
  task: focusedTask.value,
  dimmed: barredEdges.value,
  selectedNodes: selectedNodes.value,
  selectedEdges: selectedEdges.value,
}));

/** How many tasks that agree on an edge give it its full width. A trunk seldom carries more. */
export function tasksAtFullWidth({ task, doc: { tasks } }: Frame): number {
  return task === undefined ? Math.min(tasks.length, Math.max(3, Math.round(1.8 * Math.sqrt(tasks.length)))) : 1;
}

/** The figure of a line of full width. For a whole run it is the same amount, or the same number of tasks. */
export function scaleOf(frame: Frame): number | undefined {
  const { layer, trails, snapshot, values } = frame;
  const trail = tasksAtFullWidth(frame) > 1 ? trails.settled_trail : trails.full_trail;
  const each = layer === "pheromone" ? trail : layer === "traffic" ? snapshot.settings.ants : undefined;
  return values && (each ? each * tasksAtFullWidth(frame) : 1);
}

/** Whether a width means the same in both halves of a race. */
export const scalesAreShared = computed(() => {
  const [first, second] = colonies.value.map(({ frame }) => frame.value);
  return (
    !first ||
    !second ||
    scaleOf(first) === scaleOf(second) ||
    (tasksAtFullWidth(first) > 1 && first.layer === second.layer)
  );
});

/** A network this small has room for each edge's price. */
const MOST_EDGES_PRICED = 40;

/** Where one task's ants set out, the share that took each edge. */
function forkShares({ layer, traffic, doc, snapshot: { round } }: Frame): Picture["tags"] {
  if (!traffic || !round || doc.tasks.length > 1 || (layer !== "traffic" && work.value.source !== "lesson"))
    return undefined;
  const first = [...doc.edges.keys()].filter((edge) => doc.edges[edge]?.from === doc.tasks[0]?.from);
  const shares = wholeShares(first.map((edge) => traffic[2 * edge] || 0));
  return new Map(
    first.map((edge, place) => [
      edge,
      { words: t(`${shares[place]} of ants`, `${shares[place]} 的蚂蚁`), tone: "plain" },
    ]),
  );
}

/** The network with a run's trails and routes. */
export function runPicture(frame: Frame | undefined): Picture {
  if (!frame) return basePicture.value;
  const { best, fittest, improvement } = frame.snapshot;
  if (routeMode.value === "move" && improvement) {
    const [outlined, routes] = [{ arcs: improvement.before }, { arcs: improvement.after }];
    return { ...basePicture.value, doc: frame.doc, task: undefined, outlined, routes, hasFewRoutes: true };
  }
  const routes = routesOf({ best, fittest, move: best, none: undefined }[routeMode.value]);
  const outlined = overlay.value ? routesOf(runOptimum.value?.best) : undefined;
  const [scale, values] = [scaleOf(frame), frame.laid ?? frame.values];
  return {
    ...basePicture.value,
    doc: frame.doc,
    prices: frame.doc.edges.length <= MOST_EDGES_PRICED,
    strengths: values && scale ? strengths(values, scale, ["pheromone", "traffic"].includes(frame.layer)) : undefined,
    routes,
    earning: routes ?? routesOf(best),
    outlined,
    tags: forkShares(frame),
  };
}

/** Drags the node under the pointer, and the rest of the selection if it is part of that. */
export function dragNodes(start: Spot): Drag | undefined {
  if (start.node === undefined) return undefined;
  const moving = selectedNodes.peek().has(start.node) ? [...selectedNodes.peek()] : [start.node];
  const from = moving.map((node) => [nodes.peek()[node]?.id ?? "", places.peek()[node] ?? [0, 0]] as const);
  return {
    move({ world: [x, y] }) {
      dragged.value = new Map(
        from.map(([id, place]) => [id, [place[0] + x - start.world[0], place[1] + y - start.world[1]]]),
      );
    },
    async end(spot) {
      const moved = dragged.peek();
      if (spot && moved) await moveNodes(moved);
      if (dragged.peek() === moved) dragged.value = undefined;
    },
  };
}

export function selectAt({ node, edge }: Spot): void {
  const { nodes, edges } = doc.peek();
  if (node !== undefined) selectOnly("nodes", nodes[node]?.id ?? "");
  else if (edge !== undefined) selectOnly("edges", edges[edge]?.id ?? "");
  else select(NOTHING);
}

/** Tap to see a thing's figures, drag to move a node. */
export const LOOKING: Gestures = { tap: selectAt, drag: dragNodes };

export function sceneOf({ frame }: Colony): Scene {
  const still = () => routeMode.value === "move" && !!frame.value?.snapshot.improvement;
  return { picture: computed(() => runPicture(frame.value)), gestures: () => LOOKING, frame, still };
}

export const runScene = sceneOf(colony);
