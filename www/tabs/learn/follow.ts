// Following one ant of the next iteration, on a copy of the colony.
import { computed, signal, untracked } from "@preact/signals";
import type { Bar, Trace, TracedDecision } from "#pkg/antlane";
import type { Picture } from "../../drawing/picture";
import { edgeOf } from "../../instance/read";
import { readOnly } from "../../lib/signals";
import { fromLog, percent } from "../../lib/words/figures";
import { t, tr } from "../../lib/words/language";
import { PAPER_COLONIES } from "../../lib/words/parameters";
import { BARS } from "../../lib/words/terms";
import { basePicture } from "../../parts/scene";
import type { Frame } from "../../state/run/colony";
import { colony, frame, pause, playing } from "../../state/run/player";
import { showTab, tab } from "../../state/view/focus";
import { origin } from "../../state/work/workspace";

/** Each decision is weighed, and then drawn or stepped back from. After the last come the plan and the update. */
export type Moment =
  | { kind: "weigh" | "draw" | "back"; decision: TracedDecision; place: number }
  | { kind: "plan" | "evaporate" | "deposit" };

/** The ant's number, counted from 0. */
const ant = signal<number | undefined>(undefined);
const ownPosition = signal(0);
export const position = readOnly(ownPosition);
const traced = signal<{ trace: Trace; frame: Frame } | undefined>(undefined);

export const canFollow = computed(() =>
  PAPER_COLONIES.some((algorithm) => algorithm === frame.value?.snapshot.settings.algorithm),
);
export const following = computed(() => ant.value !== undefined);
export const trail = computed(() =>
  following.value && traced.value?.frame.doc === frame.value?.doc ? traced.value : undefined,
);

export const moments = computed((): Moment[] => {
  const decisions = trail.value?.trace.decisions ?? [];
  const each = decisions.flatMap((decision, place): Moment[] => {
    const weigh = { kind: "weigh", decision, place } as const;
    if (decision.chosen !== undefined) return [weigh, { ...weigh, kind: "draw" }];
    return place + 1 < decisions.length ? [weigh, { ...weigh, kind: "back" }] : [weigh];
  });
  return [...each, { kind: "plan" }, { kind: "evaporate" }, { kind: "deposit" }];
});
export const moment = computed(
  () => moments.value[Math.min(position.value, moments.value.length - 1)] ?? ({ kind: "plan" } as const),
);

export function follow(number = 0): void {
  pause();
  showTab("learn");
  [ant.value, ownPosition.value] = [number, 0];
}

export function stopFollowing(): void {
  ant.value = undefined;
}

export function moveBy(steps: number): void {
  ownPosition.value = Math.max(0, Math.min(moments.peek().length - 1, position.peek() + steps));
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

function widths(edges: number, entries: [arc: number, strength: number][]): Picture["strengths"] {
  const byEdge = new Float32Array(edges).fill(Number.NaN);
  for (const [arc, strength] of entries) byEdge[edgeOf(arc)] = Math.max(0.05, strength, byEdge[edgeOf(arc)] || 0);
  return { byEdge, weakest: 0 };
}

/** The task whose pheromone is shown being updated. */
export const updatedTask = computed(() => basePicture.value.task ?? 0);

export const followPicture = computed((): Picture | undefined => {
  if (!trail.value) return undefined;
  const [
    {
      trace,
      frame: { doc },
    },
    now,
  ] = [trail.value, moment.value];
  const base = { ...basePicture.value, doc, dimmed: undefined, task: undefined };
  if (now.kind === "back") {
    const edge = edgeOf(cameBy(trace, now.place) ?? 0);
    return {
      ...base,
      routes: { arcs: walked(trace, now.place + 1, doc.tasks.length) },
      selectedNodes: new Set([trace.decisions[now.place + 1]?.node ?? 0]),
      selectedEdges: new Set([edge]),
      tags: new Map([[edge, { words: t("↩ steps back", "↩ 后退"), tone: "danger" }]]),
    };
  }
  if ("decision" in now) {
    const { prospects, node, chosen } = now.decision;
    const open = prospects.filter(({ bar }) => !bar);
    const tone = (arc: number) => (now.kind === "draw" && arc === chosen ? "accent" : "plain");
    return {
      ...base,
      routes: { arcs: walked(trace, now.place + (now.kind === "draw" ? 1 : 0), doc.tasks.length) },
      strengths: widths(
        doc.edges.length,
        open.map(({ arc, probability }) => [arc, Math.sqrt(probability)]),
      ),
      selectedNodes: new Set([node]),
      dimmed: new Set([...doc.edges.keys()].filter((edge) => !open.some(({ arc }) => edgeOf(arc) === edge))),
      tags: new Map(
        prospects
          .toSorted((a, b) => b.probability - a.probability)
          .map(({ arc, bar, probability }) => [
            edgeOf(arc),
            bar
              ? { words: barWords(trace, now.place, arc, bar), tone: "quiet" }
              : { words: percent(probability), tone: tone(arc) },
          ]),
      ),
    };
  }
  if (now.kind === "plan")
    return { ...base, routes: { arcs: walked(trace, trace.decisions.length, doc.tasks.length) } };
  const changes = trace.changes.filter(({ task }) => task === updatedTask.value);
  const [least = 0, most = 1] = trail.value.frame.trails.scale ?? [];
  const [from, to] =
    now.kind === "evaporate" ? (["before", "evaporated"] as const) : (["evaporated", "after"] as const);
  const moved = changes.filter(({ gets_deposit }) => gets_deposit || now.kind === "evaporate");
  return {
    ...base,
    task: updatedTask.value,
    strengths: widths(
      doc.edges.length,
      changes.map((change) => [change.arc, Math.min(1, (change[to] - least) / (most - least))]),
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
  if (number === undefined || !shown || !canFollow.value) return;
  void untracked(() => colony.trace(number)).then((trace) => {
    if (!trace || frame.peek() !== shown || ant.peek() !== number) return;
    if (trace.iteration !== traced.peek()?.trace.iteration) ownPosition.value = 0;
    traced.value = { trace, frame: shown };
  });
}

function stopFollowingElsewhere(): void {
  if (playing.value || tab.value !== "learn" || (frame.value && !canFollow.value)) stopFollowing();
}

function stopFollowingOnOpening(): void {
  void origin.value;
  stopFollowing();
}

export const FOLLOW_REACTIONS = [traceTheAnt, stopFollowingElsewhere, stopFollowingOnOpening];
