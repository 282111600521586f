// Which record each row of a pasted block is for. Names decide; position counts only where a block has none.
import type { Edge, InstanceFile, Table } from "#pkg/antlane";
import { cellValue, type RecordChange, recordOf, rowsOf, type Value } from "../../../instance/cells";
import { fieldOf, shown } from "../../../instance/fields";
import type { AnyRecord } from "../../../instance/records";
import { refusal } from "../../../lib/problems";
import { both } from "../../../lib/words/language";
import type { Block } from "../../../state/files/reading";
import { rowIsGone } from "../../../state/work/typing";

type Values = RecordChange["values"];

export interface Landing {
  doc: InstanceFile;
  table: Table;
  /** The ids of the rows from the top of the selection down, as they are shown. */
  onto: readonly string[];
  /** What the user has asked for instead of the usual. */
  intent?: "rename" | "copy";
}

/** The values that would change what the record shows. */
function news({ doc, table }: Landing, record: AnyRecord, values: Values): Values {
  const text = (field: string, value: Value) => shown(value, fieldOf(doc, table, field).kind, doc);
  return Object.fromEntries(
    Object.entries(values).filter(([field, value]) => text(field, value) !== text(field, cellValue(record, field))),
  );
}

function byPosition({ doc, table, onto }: Landing, rows: Block["rows"]): (string | undefined)[] {
  const ids = rows.map(([line]) => onto[line]);
  if (ids.some((id) => id !== undefined && !recordOf(doc, table, id))) throw rowIsGone();
  return ids;
}

/** "t1" is the record "T1", unless there is one of each. */
function byName({ doc, table }: Landing, rows: Block["rows"]): (string | undefined)[] {
  const known = new Map(rowsOf(doc, table).map(({ id }) => [id.toLowerCase(), id]));
  const spelt = (id = "") => (recordOf(doc, table, id) ? id : (known.get(id.toLowerCase()) ?? id)) || undefined;
  const [ids, seen] = [rows.map(([, { id }]) => spelt(id as string | undefined)), new Set<string>()];
  const twice = ids.find((id) => id !== undefined && seen.size === seen.add(id).size);
  if (twice === undefined) return ids;
  throw refusal(
    both(`Two rows are called "${twice}".`, `有两行都叫“${twice}”。`),
    both("Give each its own name.", "请使用不同的名称。"),
  );
}

/** An edge or a task with no name is known by its ends and, if the block has that column, its provider. */
function byLane(landing: Landing, rows: Block["rows"]): (string | undefined)[] {
  const fields = ["from", "to", "provider"].filter((field) => field in (rows[0]?.[1] ?? {}));
  const laneOf = (values: Values | Edge) => JSON.stringify(fields.map((field) => (values as Values)[field] ?? ""));
  const [inPlace, lanes] = [byPosition(landing, rows), new Map<string, Edge[]>()];
  const isInPlace = rows.every(
    ([, values], row) => laneOf((recordOf(landing.doc, landing.table, inPlace[row]) ?? {}) as Edge) === laneOf(values),
  );
  for (const edge of rowsOf(landing.doc, landing.table) as Edge[])
    lanes.get(laneOf(edge))?.push(edge) ?? lanes.set(laneOf(edge), [edge]);
  // A block of nothing but ends sets them, unless it lists lanes that there are.
  const hasOnlyEnds = Object.keys(rows[0]?.[1] ?? {}).length === fields.length;
  if (hasOnlyEnds && (rows.length === 1 || rows.every(([, values]) => !lanes.has(laneOf(values))))) return inPlace;
  const take = (values: Values, suits: (edge: Edge) => boolean) => {
    const edges = lanes.get(laneOf(values)) ?? [];
    const index = edges.findIndex(suits);
    return index < 0 ? undefined : edges.splice(index, 1)[0]?.id;
  };
  // Among parallel edges, a row that is just as one of them already is can only be that one's.
  const unchanged = rows.map(([, values]) =>
    take(values, (edge) => Object.keys(news(landing, edge, values)).length === 0),
  );
  if (isInPlace && unchanged.every((id, row) => id === undefined || id === inPlace[row])) return inPlace;
  return rows.map(([, values], row) => {
    if (unchanged[row] !== undefined || (lanes.get(laneOf(values))?.length ?? 0) <= 1)
      return unchanged[row] ?? take(values, () => true);
    if (isInPlace && !unchanged.includes(inPlace[row])) return take(values, ({ id }) => id === inPlace[row]);
    throw refusal(
      both(`Several rows go from ${values.from} to ${values.to}.`, `从 ${values.from} 到 ${values.to} 有多行。`),
      both("Copy the Name column too, so that each row finds its own.", "请连同“名称”列一起复制，使每行都能对应。"),
    );
  });
}

function destinations(landing: Landing, rows: Block["rows"]): (string | undefined)[] {
  const { onto, intent } = landing;
  const first = rows[0]?.[1] ?? {};
  if (intent) return intent === "copy" ? rows.map(() => undefined) : byPosition(landing, rows);
  if ("id" in first) return byName(landing, rows);
  // In the blank last row, the user is adding edges, and may well mean parallel ones.
  return "from" in first && "to" in first && onto.length > 0 ? byLane(landing, rows) : byPosition(landing, rows);
}

/** "rail" is the provider "Rail", unless there is one of each. */
function withKnownSpellings(doc: InstanceFile, rows: Block["rows"]): Block["rows"] {
  const known = new Map(rowsOf(doc, "providers").map(({ id }) => [id.toLowerCase(), id]));
  return rows.map(([line, values]) => {
    const { provider } = values;
    const spelt =
      typeof provider === "string" && !recordOf(doc, "providers", provider) && known.get(provider.toLowerCase());
    return [line, spelt ? { ...values, provider: spelt } : values];
  });
}

/** Throws if a row cannot be placed, or would add an edge that carries nothing. */
export function changesOf(landing: Landing, given: Block["rows"]): RecordChange[] {
  const [{ doc, table, intent }, rows] = [landing, withKnownSpellings(landing.doc, given)];
  return destinations(landing, rows).flatMap((id, row): RecordChange[] => {
    const { id: name, ...rest } = rows[row]?.[1] ?? {};
    const [values, record] = [intent === "rename" && name ? { id: name, ...rest } : rest, recordOf(doc, table, id)];
    if (record) return [{ id, values: news(landing, record, values) }];
    const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== "" && value !== false);
    if (id === undefined && given.length === 0) return [];
    const hasPrice = given.some(([field]) => field === "price" || field.startsWith("cost:"));
    if (table !== "edges" || (values.from && values.to && hasPrice)) return [{ id, values }];
    const [en, zh] = id === undefined ? [`Row ${row + 1}`, `第 ${row + 1} 行`] : [`"${id}"`, `“${id}”`];
    throw refusal(
      both(
        `${en} is no edge of this table, and lacks what a new one needs.`,
        `${zh}不是表中已有的边，又缺少新建所需的内容。`,
      ),
      both("Include From, To and Cost.", "请包含起点、终点和费用。"),
    );
  });
}
