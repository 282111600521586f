// Routes that are laid out by hand, as arcs.
import type { InstanceFile } from "#pkg/antlane";
import { edgeName, edgeOf } from "./read";

/** The nodes that a task's route passes, so far. */
export function nodesAlong({ tasks, edges }: InstanceFile, task: number, route: readonly number[] = []): string[] {
  return [tasks[task]?.from ?? "", ...route.map((arc) => edges[edgeOf(arc)]?.[arc % 2 === 0 ? "to" : "from"] ?? "")];
}

/**
 * An edge of the route cuts it back; one beside a leg replaces that; any other goes on from the last node that it touches.
 * Nothing if it touches none.
 */
export function withEdge(
  doc: InstanceFile,
  task: number,
  route: readonly number[],
  index: number,
): number[] | undefined {
  const [{ from: tail = "", to: head = "" } = {}, nodes] = [doc.edges[index], nodesAlong(doc, task, route)];
  const [used, at, other] = [route.findIndex((arc) => edgeOf(arc) === index), nodes.indexOf(tail), nodes.indexOf(head)];
  const from = at < 0 || other < 0 ? Math.max(at, other) : Math.min(at, other);
  if (used >= 0) return route.slice(0, used);
  const rest = at >= 0 && other >= 0 ? route.slice(Math.max(at, other)) : [];
  return from < 0 ? undefined : [...route.slice(0, from), 2 * index + (from === at ? 0 : 1), ...rest];
}

/** The edges by which a route that has passed these nodes can go on: each one's index, and its name. */
export function waysOn({ edges }: InstanceFile, nodes: readonly string[]): [index: number, words: string][] {
  return edges.flatMap((edge, index) => {
    const to = edge.from === nodes.at(-1) ? edge.to : edge.two_way && edge.to === nodes.at(-1) ? edge.from : undefined;
    return to === undefined || nodes.includes(to) ? [] : [[index, `${to} (${edgeName(edge)})`]];
  });
}
