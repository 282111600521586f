// One field of one record, named as the tables name it: `deadline`, `cost:glass`, `rate`.
import type { Edge, InstanceFile, NetworkNode, Table, Task } from "#pkg/antlane";
import { refusal } from "../lib/problems";
import { both } from "../lib/words/language";
import { OTHERS, ownFigure, withFigure } from "./figures";
import { cached, indexById } from "./read";
import {
  type AnyRecord,
  allProviders,
  completed,
  coverTasks,
  followRenames,
  namer,
  patched,
  recordsOf,
  USUAL_DISCOUNT,
} from "./records";

/** Undefined is blank; null is the price of an edge that does not carry a task. */
export type Value = string | number | boolean | null | undefined;

export interface CellChange {
  /** One past the last row adds a record. */
  row: number;
  field: string;
  value: Value;
}

const OTHER_COORDINATE = { x: "y", y: "x", lat: "lon", lon: "lat" } as const;

const providerRows = cached(allProviders);

export function rowsOf(doc: InstanceFile, table: Table): readonly AnyRecord[] {
  return table === "providers" ? providerRows(doc) : recordsOf(doc, table);
}

/** Where a row that the user saw in `seen` is now. A change waits its turn, and one before it may have moved the rows. */
export function rowNow(doc: InstanceFile, table: Table, seen: readonly AnyRecord[], row: number): number {
  const rows = rowsOf(doc, table);
  // With no row added or removed, one whose id is gone was renamed.
  const place = indexById(rows).get(seen[row]?.id ?? "") ?? (rows.length === seen.length ? row : undefined);
  if (place !== undefined) return place;
  throw refusal(both("That row was deleted.", "该行已被删除。"), both("Undo brings it back.", "撤销即可恢复。"));
}

/** `cost:glass` is the field `cost` of the task `glass`. */
function figureField(field: string): [name: "cost" | "time", task: string] | undefined {
  const name = field.slice(0, 4);
  return name === "cost" || name === "time" ? [name, field.slice(5) || OTHERS] : undefined;
}

export function cellValue(record: AnyRecord, field: string): Value {
  const [edge, figure] = [record as Edge, figureField(field)];
  if (figure) return ownFigure(edge[figure[0]], figure[1]);
  if (field === "rate" || field === "floor") return edge.discount?.[field];
  return edge[field as "id"];
}

function withValue(record: AnyRecord, table: Table, field: string, value: Value): AnyRecord {
  const [edge, figure] = [record as Edge, figureField(field)];
  if (figure) {
    const figures = withFigure(edge[figure[0]], figure[1], value as number | null | undefined);
    return patched(edge, {
      [figure[0]]: table === "edges" && figure[0] === "cost" && !edge.tariff ? (figures ?? null) : figures,
    });
  }
  if (field === "rate" || field === "floor")
    return patched(edge, {
      discount: typeof value === "number" ? { ...USUAL_DISCOUNT, ...edge.discount, [field]: value } : undefined,
    });
  if (Object.hasOwn(OTHER_COORDINATE, field)) {
    const [node, other] = [record as NetworkNode, OTHER_COORDINATE[field as "x"]];
    return patched(node, { [field]: value, [other]: value === undefined ? undefined : (node[other] ?? 0) });
  }
  const required = field === "id" || field === "from" || field === "to";
  return patched(edge, { [field]: required ? (value ?? "") : value === false || value === "" ? undefined : value });
}

/** Sets many cells as one change. Renames are followed, and an edge's end that is new becomes a node. */
export function withCells(
  doc: InstanceFile,
  table: Table,
  changes: readonly CellChange[],
  addNodes = false,
): InstanceFile {
  const before = rowsOf(doc, table);
  const [rows, nextId] = [[...before], namer({ ...doc, [table]: before }, table)];
  const blank = { edges: { from: "", to: "", cost: null }, tasks: { from: "", to: "" }, nodes: {}, providers: {} }[
    table
  ];
  const touched = new Set<number>();
  for (const { row, field, value } of changes) {
    const at = Math.min(row, rows.length);
    if (at < before.length && cellValue(rows[at] as AnyRecord, field) === value) continue;
    const record = rows[at] ?? { id: nextId(), ...blank };
    rows[at] = field === "id" && !value && at >= before.length ? record : withValue(record, table, field, value);
    touched.add(at);
  }
  if (touched.size === 0) return doc;
  const renames = new Map<string, string>();
  for (const row of touched) {
    const [old, now] = [before[row], rows[row] as Edge];
    if (old && old.id !== now.id) renames.set(old.id, now.id);
    if (table === "edges" || table === "nodes") rows[row] = completed(now, doc.tasks);
  }
  const listed =
    table === "providers" ? rows.filter((_, row) => row < (doc.providers?.length ?? 0) || touched.has(row)) : rows;
  const next = followRenames({ ...doc, [table]: listed }, table, renames);
  if (table === "tasks" && rows.length > before.length) return coverTasks(next);
  if (!addNodes || table !== "edges") return next;
  const ends = new Set([...touched].flatMap((row) => [(rows[row] as Task).from, (rows[row] as Task).to]));
  // One that differs from a node's name only in case is a slip, and is left for the reader to query.
  const known = new Set(doc.nodes.map(({ id }) => id.toLowerCase()));
  const added = [...ends].filter((id) => id && !known.has(id.toLowerCase())).map((id) => ({ id }));
  return added.length > 0 ? { ...next, nodes: [...doc.nodes, ...added] } : next;
}

/** The same, for the record with this id. */
export function withFields(doc: InstanceFile, table: Table, id: string, values: Record<string, Value>): InstanceFile {
  const row = indexById(rowsOf(doc, table)).get(id);
  return row === undefined
    ? doc
    : withCells(
        doc,
        table,
        Object.entries(values).map(([field, value]) => ({ row, field, value })),
      );
}
