// One field of one record, named as the tables name it: `deadline`, `cost:glass`, `rate`.
import type { Discount, Edge, InstanceFile, NetworkNode, Table, Timetable } from "#pkg/antlane";
import { OTHERS, ownFigure, withFigure } from "./figures";
import type { Goods } from "./goods";
import type { RatedPrice } from "./notation";
import { inStep } from "./positions";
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
import { providerDiscount } from "./terms";

/** Undefined is blank; null is the price of an edge that does not carry a task. */
export type Value = string | number | boolean | RatedPrice | Timetable | Goods | null | undefined;

/** New values for some fields of one record. */
export interface RecordChange {
  /** A record that the table does not have is added, under this id or else a fresh one. */
  id: string | undefined;
  values: Readonly<Record<string, Value>>;
}

const OTHER_COORDINATE = { x: "y", y: "x", lat: "lon", lon: "lat" } as const;
const BLANKS = { edges: { from: "", to: "", cost: null }, tasks: { from: "", to: "" }, nodes: {}, providers: {} };

const providerRows = cached(allProviders);

export function rowsOf(doc: InstanceFile, table: Table): readonly AnyRecord[] {
  return table === "providers" ? providerRows(doc) : recordsOf(doc, table);
}

export function recordOf(doc: InstanceFile, table: Table, id: string | undefined): AnyRecord | undefined {
  const rows = rowsOf(doc, table);
  return id === undefined ? undefined : rows[indexById(rows).get(id) ?? -1];
}

/** `cost:glass` is the field `cost` of the task `glass`. */
function figureField(field: string): [name: "cost" | "time", task: string] | undefined {
  const name = field.slice(0, 4);
  return name === "cost" || name === "time" ? [name, field.slice(5) || OTHERS] : undefined;
}

/** The field `price` is an edge's cost and its tariff together. */
export function cellValue(record: AnyRecord, field: string): Value {
  const [edge, figure] = [record as Edge, figureField(field === "price" ? "cost" : field)];
  const own = figure && ownFigure(edge[figure[0]], figure[1]);
  if (figure) return field === "price" && edge.tariff ? { fee: own, tariff: edge.tariff } : own;
  if (field === "rate" || field === "floor") return edge.discount?.[field];
  return edge[field as "id"];
}

function withValue(record: AnyRecord, table: Table, field: string, value: Value): AnyRecord {
  const [edge, figure] = [record as Edge, figureField(field)];
  if (field === "price") {
    const { fee, tariff } =
      typeof value === "object" && value ? (value as RatedPrice) : { fee: value, tariff: undefined };
    return withValue(patched(edge, { tariff }), table, "cost", fee);
  }
  if (figure) {
    const figures = withFigure(edge[figure[0]], figure[1], value as number | null | undefined);
    const needsOne = table === "edges" && figure[0] === "cost" && !edge.tariff;
    return patched(edge, { [figure[0]]: needsOne ? (figures ?? null) : figures });
  }
  if (Object.hasOwn(OTHER_COORDINATE, field)) {
    const [node, other] = [record as NetworkNode, OTHER_COORDINATE[field as "x"]];
    return patched(node, { [field]: value, [other]: value === undefined ? undefined : (node[other] ?? 0) });
  }
  if (field === "id" || field === "from" || field === "to") return patched(edge, { [field]: value ?? "" });
  return patched(edge, { [field]: value === "" || (value === false && field !== "pooled") ? undefined : value });
}

/**
 * A record has a discount of its own while it has a rate. With no floor, its price may fall to nothing. A rate or a
 * floor that is given alone is completed from the terms that applied before.
 */
function withTerms(doc: InstanceFile, record: AnyRecord, values: RecordChange["values"]): AnyRecord {
  const { discount: own, provider } = record as Edge;
  const { rate, floor } = values as Partial<Discount>;
  if (floor === undefined && (("rate" in values && rate === undefined) || (!own && rate === undefined)))
    return patched(record as Edge, { discount: undefined });
  const before = own ?? providerDiscount(doc, provider) ?? { ...USUAL_DISCOUNT, rate: 0 };
  const cleared = "floor" in values && own ? 0 : before.floor;
  return patched(record as Edge, {
    discount: { rate: rate ?? ("rate" in values && own ? 0 : before.rate), floor: floor ?? cleared },
  });
}

function withValues(doc: InstanceFile, table: Table, record: AnyRecord, values: RecordChange["values"]): AnyRecord {
  const plain = Object.entries(values).filter(([field]) => field !== "rate" && field !== "floor");
  const changed = plain.reduce((now, [field, value]) => withValue(now, table, field, value), record);
  const termed = plain.length < Object.keys(values).length ? withTerms(doc, changed, values) : changed;
  return table === "edges" || table === "nodes" ? completed(termed as Edge, doc.tasks) : termed;
}

/** Makes many changes as one. A new `id` among the values renames. With `addNodes`, an edge's unknown end becomes a node. */
export function withRecords(
  doc: InstanceFile,
  table: Table,
  changes: readonly RecordChange[],
  addNodes = false,
): InstanceFile {
  const before = rowsOf(doc, table);
  const named = changes.flatMap(({ id }) => (id === undefined || indexById(before).has(id) ? [] : { id }));
  const [rows, nextId] = [[...before], namer({ ...doc, [table]: [...before, ...named] }, table)];
  const [touched, renames] = [new Set<number>(), new Map<string, string>()];
  for (const { id, values } of changes) {
    const row = (id === undefined ? undefined : indexById(before).get(id)) ?? rows.length;
    const old = rows[row];
    const differs = ([field, value]: [string, Value]) => !old || cellValue(old, field) !== value;
    if (old && !Object.entries(values).some(differs)) continue;
    const now = withValues(doc, table, old ?? { id: id ?? nextId(), ...BLANKS[table] }, values);
    if (old && JSON.stringify(now) === JSON.stringify(old)) continue;
    if (old && old.id !== now.id) renames.set(old.id, now.id);
    rows[row] = now;
    touched.add(row);
  }
  if (touched.size === 0) return doc;
  const listed =
    table === "providers" ? rows.filter((_, row) => row < (doc.providers?.length ?? 0) || touched.has(row)) : rows;
  const next = followRenames({ ...doc, [table]: table === "nodes" ? inStep(before, rows) : listed }, table, renames);
  if (table === "tasks" && rows.length > before.length) return coverTasks(next);
  if (!addNodes || table !== "edges") return next;
  const ends = new Set([...touched].flatMap((row) => [(rows[row] as Edge).from, (rows[row] as Edge).to]));
  // One that differs from a node's name only in case is a slip, and is left for the reader to query.
  const known = new Set(doc.nodes.map(({ id }) => id.toLowerCase()));
  const added = [...ends].filter((id) => id && !known.has(id.toLowerCase())).map((id) => ({ id }));
  return added.length > 0 ? { ...next, nodes: [...doc.nodes, ...added] } : next;
}

/** Adds a record that has only a fresh id. A task's ends are still to be chosen. */
export const withBlank = (doc: InstanceFile, table: Table) => withRecords(doc, table, [{ id: undefined, values: {} }]);

/** Changes the record with this id, if there is one. */
export function withFields(doc: InstanceFile, table: Table, id: string, values: RecordChange["values"]): InstanceFile {
  return recordOf(doc, table, id) ? withRecords(doc, table, [{ id, values }]) : doc;
}
