// Following one ant of the next iteration, on a copy of the colony.
import { batch, computed, signal, untracked } from "@preact/signals";
import type { Bar, Prospect, Trace, TracedDecision } from "#pkg/antlane";
import type { Picture } from "../../drawing/picture";
import { edgeOf } from "../../instance/read";
import { readOnly } from "../../lib/signals";
import { fromLog, wholeShares } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { COLONIES } from "../../lib/words/parameters";
import { BARS } from "../../lib/words/terms";
import { basePicture } from "../../parts/scene";
import type { Frame } from "../../state/run/colony";
import { colonies, colony, pause, playing, rival } from "../../state/run/player";
import { focusedTask, showTab, tab } from "../../state/view/focus";
import { origin } from "../../state/work/workspace";

/** The decisions of one task, the first in two moments, and then the plan and the update. */
export type Moment =
  | { kind: "weigh" | "draw" | "back"; decision: TracedDecision; place: number }
  | { kind: "plan" | "evaporate" | "deposit" };

/** The ant's number, counted from 0. */
const ant = signal<number | undefined>(undefined);
const ownPosition = signal(0);
export const position = readOnly(ownPosition);
let tracing: Promise<unknown> = Promise.resolve();
const traced = signal<{ trace: Trace; frame: Frame } | undefined>(undefined);

const side = signal(0);
const followed = computed(() => (side.value === 1 && colonies.value.length > 1 ? rival : colony));
const frame = computed(() => followed.value.frame.value);
const hasAnts = (of: Frame | undefined) => COLONIES.some((algorithm) => algorithm === of?.snapshot.settings.algorithm);

/** Which colony of a race the ant is from. */
export const followedSide = readOnly(side);
export const canFollow = computed(() => hasAnts(colony.frame.value));
export const canFollowRival = computed(() => colonies.value.length > 1 && hasAnts(rival.frame.value));
export const following = computed(() => ant.value !== undefined);
export const trail = computed(() =>
  following.value && traced.value?.frame.doc === frame.value?.doc ? traced.value : undefined,
);

/** The task whose decisions and pheromone are shown. */
export const updatedTask = computed(() => focusedTask.value ?? 0);

export const moments = computed((): Moment[] => {
  const decisions = trail.value?.trace.decisions ?? [];
  const isChoice = ({ prospects }: TracedDecision) => prospects.filter(({ bar }) => !bar).length > 1;
  const own = decisions.filter(({ task }) => task === updatedTask.value);
  const first = own.find(isChoice) ?? own[0];
  const each = decisions.flatMap((decision, place): Moment[] => {
    const [weigh, isLast] = [{ kind: "weigh", decision, place } as const, place + 1 === decisions.length];
    if (decision.chosen === undefined && isLast) return [weigh];
    if (decision.task !== updatedTask.value) return [];
    if (decision.chosen === undefined) return [weigh, { ...weigh, kind: "back" }];
    if (decision === first) return [weigh, { ...weigh, kind: "draw" }];
    // With one way on there is nothing to decide.
    return isChoice(decision) ? [{ ...weigh, kind: "draw" }] : [];
  });
  return [...each, { kind: "plan" }, { kind: "evaporate" }, { kind: "deposit" }];
});
export const moment = computed(
  () => moments.value[Math.min(position.value, moments.value.length - 1)] ?? ({ kind: "plan" } as const),
);

export function follow(number = 0, colonyPlace = side.peek()): void {
  pause();
  showTab("learn");
  batch(() => {
    [side.value, ant.value, ownPosition.value] = [colonyPlace, number, 0];
  });
}

export function stopFollowing(): void {
  ant.value = undefined;
}

export function moveBy(steps: number): void {
  ownPosition.value = Math.max(0, Math.min(moments.peek().length - 1, position.peek() + steps));
}

export function skipToUpdate(): void {
  ownPosition.value = moments.peek().length - 2;
}

/** Waits for the ant's decisions, so that a quick clicker skips none. */
export async function isAtEnd(): Promise<boolean> {
  await followed.peek().settled();
  await tracing;
  return position.peek() >= moments.peek().length - 1;
}

function walked({ decisions }: Trace, count: number, tasks: number): number[][] {
  const routes = Array.from({ length: tasks }, (): number[] => []);
  for (const [place, { task, chosen }] of decisions.slice(0, count).entries()) {
    if (chosen !== undefined) routes[task]?.push(chosen);
    else if (place + 1 < decisions.length) routes[task]?.pop();
  }
  return routes;
}

/** The arc by which the ant reached the node of a decision. */
function cameBy(trace: Trace, place: number): number | undefined {
  const task = trace.decisions[place]?.task ?? 0;
  return walked(trace, place, task + 1)[task]?.at(-1);
}

/** A node that was visited and is no longer on the route was stepped back from. */
export function barWords(trace: Trace, place: number, arc: number, bar: Bar): string {
  const [doc, task] = [trail.value?.frame.doc, trace.decisions[place]?.task ?? 0];
  const headOf = (arc: number) => doc?.edges[edgeOf(arc)]?.[arc % 2 === 0 ? "to" : "from"];
  const route = [doc?.tasks[task]?.from, ...(walked(trace, place, task + 1)[task] ?? []).map(headOf)];
  return bar === "visited" && !route.includes(headOf(arc)) ? t("a dead end", "死路") : tr(BARS[bar]);
}

function widths(edges: number, entries: [arc: number, strength: number][]): Float32Array {
  const byEdge = new Float32Array(edges).fill(Number.NaN);
  for (const [arc, strength] of entries) byEdge[edgeOf(arc)] = Math.max(0.1, strength, byEdge[edgeOf(arc)] || 0);
  return byEdge;
}

/** An edge is one line, so it shows the chance of all its departures together. */
function byEdge(prospects: readonly Prospect[]): Prospect[] {
  const merged = new Map<number, Prospect>();
  for (const each of prospects) {
    const { probability = 0, bar } = merged.get(each.arc) ?? { bar: each.bar };
    merged.set(each.arc, { ...each, probability: probability + each.probability, bar: bar && each.bar });
  }
  return [...merged.values()];
}

export const followPicture = computed((): Picture | undefined => {
  if (!trail.value) return undefined;
  const { trace } = trail.value;
  const { doc } = trail.value.frame;
  const now = moment.value;
  const base = { ...basePicture.value, doc, dimmed: undefined, task: undefined };
  if (now.kind === "back") {
    const edge = edgeOf(cameBy(trace, now.place) ?? 0);
    return {
      ...base,
      routes: { arcs: walked(trace, now.place + 1, doc.tasks.length) },
      selectedNodes: new Set([trace.decisions[now.place + 1]?.node ?? 0]),
      selectedEdges: new Set([edge]),
      ant: { node: now.decision.node, arc: (cameBy(trace, now.place) ?? 0) ^ 1, isWalking: true },
      tags: new Map([[edge, { words: t("↩ steps back", "↩ 后退"), tone: "danger" }]]),
    };
  }
  if ("decision" in now) {
    const [{ node, chosen }, prospects] = [now.decision, byEdge(now.decision.prospects)];
    const open = prospects.filter(({ bar }) => !bar);
    const shares = wholeShares(prospects.map(({ probability }) => probability));
    const tone = (arc: number) => (now.kind === "draw" && arc === chosen ? "accent" : "plain");
    return {
      ...base,
      routes: { arcs: walked(trace, now.place + (now.kind === "draw" ? 1 : 0), doc.tasks.length) },
      strengths: widths(
        doc.edges.length,
        open.map(({ arc, probability }) => [arc, Math.sqrt(probability)]),
      ),
      selectedNodes: new Set([node]),
      ant: now.kind === "draw" ? { node, arc: chosen, isWalking: true } : { node, arc: open[0]?.arc },
      dimmed: new Set([...doc.edges.keys()].filter((edge) => !open.some(({ arc }) => edgeOf(arc) === edge))),
      tags: new Map(
        [...prospects.entries()]
          .sort(([, a], [, b]) => b.probability - a.probability)
          .map(([place, { arc, bar }]) => [
            edgeOf(arc),
            bar
              ? { words: barWords(trace, now.place, arc, bar), tone: "quiet" }
              : { words: shares[place] ?? "", tone: tone(arc) },
          ]),
      ),
    };
  }
  if (now.kind === "plan")
    return { ...base, routes: { arcs: walked(trace, trace.decisions.length, doc.tasks.length) } };
  const changes = trace.changes.filter(({ task }) => task === updatedTask.value);
  const most = Math.max(...changes.flatMap(({ before, after }) => [before, after]));
  const [from, to] =
    now.kind === "evaporate" ? (["before", "evaporated"] as const) : (["evaporated", "after"] as const);
  const moved = changes.filter(({ gets_deposit }) => gets_deposit || now.kind === "evaporate");
  return {
    ...base,
    task: updatedTask.value,
    strengths: widths(
      doc.edges.length,
      changes.map((change) => [change.arc, 0.8 * Math.exp((change[to] - most) / 2)]),
    ),
    tags: new Map(
      moved.map((change) => [
        edgeOf(change.arc),
        {
          words: `${fromLog(change[from])} → ${fromLog(change[to])}`,
          tone: now.kind === "deposit" ? "accent" : "plain",
        },
      ]),
    ),
  };
});

function traceTheAnt(): void {
  const [number, shown] = [ant.value, frame.value];
  if (number === undefined || !shown || !hasAnts(shown)) return;
  tracing = untracked(() => followed.value.trace(number)).then((trace) => {
    if (!trace || frame.peek() !== shown || ant.peek() !== number) return;
    if (trace.iteration !== traced.peek()?.trace.iteration) ownPosition.value = 0;
    traced.value = { trace, frame: shown };
  });
}

function stopFollowingElsewhere(): void {
  if (playing.value || tab.value !== "learn" || (frame.value && !hasAnts(frame.value))) stopFollowing();
}

function stopFollowingOnOpening(): void {
  void origin.value;
  stopFollowing();
  side.value = 0;
}

function beginAgainWithAnotherTask(): void {
  void updatedTask.value;
  ownPosition.value = 0;
}

export const FOLLOW_REACTIONS = [
  traceTheAnt,
  stopFollowingElsewhere,
  stopFollowingOnOpening,
  beginAgainWithAnotherTask,
];
