// The plan that the planner uses today, read from a file or laid out by hand.
import { computed } from "@preact/signals";
import type { Bill, OwnPlan } from "#pkg/antlane";
import { routesOf } from "../../drawing/picture";

import { asText, edgeOf, indexById } from "../../instance/read";
import { nodesAlong, withEdge } from "../../instance/routes";
import { choice } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { bytesOf } from "../../state/files/open";
import { withTables } from "../../state/files/sheets";
import { complain, dismiss, notify } from "../../state/notices";
import { chooseTask, focusedTask } from "../../state/view/focus";
import { worksheetPart } from "../../state/work/worksheet";
import { doc, inTurn } from "../../state/work/workspace";
import { findings } from "./inquiry";
import { docOnTrial } from "./pooling";

/** Each task's edges, by id, so that the plan outlasts an edit of the instance; and when it leaves on each, if that is set. */
const laid = worksheetPart<[task: string, edges: string[], departs?: (number | null | undefined)[]]>("ownPlan");
const departs = computed(() => {
  const byTask = new Map(laid.value.map(([task, , times]) => [task, times]));
  return doc.value.tasks.map(({ id }) => byTask.get(id) ?? []);
});

/** Arcs, by task. A route stops at an edge that is gone, or that no longer joins on. */
export const ownRoutes = computed((): readonly (readonly number[])[] => {
  const [{ tasks, edges }, byTask] = [doc.value, new Map(laid.value.map(([task, edges]) => [task, edges]))];
  return tasks.map(({ id, from }) => {
    const arcs: number[] = [];
    let here = from;
    for (const name of byTask.get(id) ?? []) {
      const index = indexById(edges).get(name) ?? -1;
      const edge = edges[index];
      if (edge?.from !== here && edge?.to !== here) break;
      arcs.push(2 * index + (edge.from === here ? 0 : 1));
      here = edge.from === here ? edge.to : edge.from;
    }
    return arcs;
  });
});

function lay(routes: readonly (readonly number[])[], times: OwnPlan["departs"] = []): void {
  const { tasks, edges } = doc.value;
  laid.value = routes.map((arcs, task) => [
    tasks[task]?.id ?? "",
    arcs.map((arc) => edges[edgeOf(arc)]?.id ?? ""),
    times[task] ?? [],
  ]);
}

export const nodesOf = (task: number) => nodesAlong(doc.value, task, ownRoutes.value[task]);

export const hasArrived = (task: number) => nodesOf(task).at(-1) === doc.value.tasks[task]?.to;

const leftOutKey = computed(() =>
  JSON.stringify(findings.value?.base.best?.tasks.flatMap(({ legs }, task) => (legs.length > 0 ? [] : task)) ?? []),
);
/** It goes through a string, so that it does not change each time that the best plan improves. */
const leftOut = computed(() => new Set<number>(JSON.parse(leftOutKey.value)));

/** A task that the best plan leaves out may go without a route here too. */
export function staysBehind(task: number): boolean {
  return leftOut.value.has(task) && !ownRoutes.value[task]?.length;
}

/** The task in focus, or else the first that has not arrived. */
export const routing = computed(
  () =>
    focusedTask.value ??
    Math.max(
      0,
      doc.value.tasks.findIndex((_, task) => !hasArrived(task) && !staysBehind(task)),
    ),
);

export function setRoute(task: number, route: readonly number[]): void {
  lay(ownRoutes.value.with(task, route), departs.value.with(task, []));
}

export function startFrom(bill: Bill | undefined): void {
  lay(
    routesOf(bill)?.arcs ?? [],
    bill?.tasks.map(({ legs }) => legs.map(({ departs }) => departs)),
  );
}

export function takeEdge(index: number): void {
  const task = routing.value;
  const [route, nodes] = [withEdge(doc.value, task, ownRoutes.value[task] ?? [], index), nodesOf(task)];
  if (route) setRoute(task, route);
  else {
    const last = nodes.at(-1);
    notify({
      topic: "own",
      kind: "info",
      title: both(
        `The route has reached ${last}. Choose a lane from there.`,
        `路线已到 ${last}，请选择从该处出发的线路。`,
      ),
    });
  }
  if (nodes.at(-1) !== doc.value.tasks[task]?.to && hasArrived(task)) chooseTask(undefined);
}

export const isWhole = computed(
  () => laid.value.length > 0 && doc.value.tasks.every((_, task) => hasArrived(task) || staysBehind(task)),
);
export const [prefersOwn, preferOwn] = choice(true);
/** Whether the changes are counted from this plan. */
export const startsFromOwn = computed(() => isWhole.value && prefersOwn.value);

export const ownPlan = computed(() => ({
  plan: { routes: ownRoutes.value.map((route) => [...route]) },
  departs: departs.value,
  is_start: startsFromOwn.value,
}));

/** Returns whether the file was read. */
export async function openOwnPlan(file: File): Promise<boolean> {
  try {
    await inTurn(async () => {
      const bytes = await bytesOf(file);
      const { routes, departs } = await withTables((api) => api.readPlan(file.name, bytes, asText(docOnTrial.peek())));
      lay(routes, departs);
      preferOwn(true);
    });
    dismiss("open");
    return true;
  } catch (error) {
    complain(
      "open",
      both(
        `${file.name} was not read as a plan. Nothing has changed.`,
        `未能将 ${file.name} 读取为方案。没有任何改动。`,
      ),
      error,
    );
    return false;
  }
}
