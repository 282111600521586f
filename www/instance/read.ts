// Reading an instance file's data. It is never changed in place, so anything derived from it can be cached.
import type { Bill, Edge, InstanceFile, PerTask } from "#pkg/antlane";

export type Point = readonly [x: number, y: number];

export const BLANK: InstanceFile = { format: "antlane/4", nodes: [], edges: [], tasks: [] };

/** Caches a function of one immutable object. */
export function cached<Key extends object, Value>(derive: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, derive(key));
    return known.get(key) as Value;
  };
}

let lastText: { doc: InstanceFile; text: string } | undefined;

/** The instance as workers take it. Only the latest is cached, since the undo history holds many instances. */
export function asText(doc: InstanceFile): string {
  if (lastText?.doc !== doc) lastText = { doc, text: JSON.stringify(doc) };
  return lastText.text;
}

export const indexById = cached(
  (records: readonly { id: string }[]) => new Map(records.map(({ id }, index) => [id, index])),
);

/** One task's figure. Keys are looked up as own properties, because a task may be called `__proto__`. */
export function figureFor(value: PerTask | undefined, task: string): number | null | undefined {
  if (typeof value !== "object" || value === null) return value;
  return Object.hasOwn(value, task) ? value[task] : value["*"];
}

/** Arc `2i` is edge `i`, and arc `2i + 1` its way back. */
export function edgeOf(arc: number): number {
  return arc >> 1;
}

/** Whether a task could take either edge to go the same way. */
export function areParallel(a: Edge, b: Edge): boolean {
  return (a.from === b.from && a.to === b.to) || (!!(a.two_way || b.two_way) && a.from === b.to && a.to === b.from);
}

export function edgeName(edge: Edge): string {
  return edge.provider ?? edge.id;
}

export function edgeEnds(edge: Edge): string {
  return `${edge.from} ${edge.two_way ? "↔" : "→"} ${edge.to}`;
}

/** Whether it has any date, timetable, size or need. Without one, none of those is shown. */
export const hasDispatch = cached(
  (doc: InstanceFile) =>
    !!(doc.start || doc.departures || doc.providers?.some(({ departures }) => departures)) ||
    doc.horizon !== undefined ||
    doc.edges.some(({ departures, chargeable, holds, meets }) => departures || chargeable || holds || meets) ||
    doc.tasks.some(({ ready, sizes, needs }) => ready !== undefined || sizes || needs),
);

export const isMap = ({ nodes }: InstanceFile): boolean => nodes.some(({ lat }) => lat !== undefined);

/** Whether two plans leave out the same tasks. The costs of those that do not cannot be compared. */
export function carrySameTasks(a: Bill, b: Bill): boolean {
  return a.tasks.every(({ legs }, task) => !legs.length === !b.tasks[task]?.legs.length);
}

/** The places of a map that have no coordinates, and so are drawn at a guess. */
export const guessedPlaces = cached(
  (doc: InstanceFile) =>
    new Set(isMap(doc) ? doc.nodes.flatMap(({ lat }, node) => (lat === undefined ? node : [])) : []),
);
