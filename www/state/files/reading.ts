// Text that is typed or pasted, read as an import reads a cell.
import type { InstanceFile, Table } from "#pkg/antlane";
import type { DecimalMark, Pasted } from "#pkg/antlane_tables";
import { momentOf, parseTimetable, timeOfDate } from "../../instance/calendar";
import type { Value } from "../../instance/cells";
import { columnsOf, type Field, fieldOf } from "../../instance/fields";
import { isGoodsKind, parseGoods } from "../../instance/goods";
import { parsePrice } from "../../instance/notation";
import { BLANK } from "../../instance/read";
import { Refusal, refusal } from "../../lib/problems";
import { both, t } from "../../lib/words/language";
import { localeDecimal, plainNumber } from "../../lib/words/numbers";
import { withTables } from "./sheets";

const MOST_PROBLEMS = 20;
const READER_NAMES: Record<string, string> = { price: "cost", lat: "latitude", lon: "longitude" };

/** Fields that a header may name though the table does not show them yet. */
const OPTIONAL: Record<Table, string[]> = {
  nodes: ["x", "y", "offset"],
  edges: ["pooled", "departures", "chargeable", "holds", "meets"],
  tasks: ["ready", "sizes", "needs", "paid", "paid_to"],
  providers: ["pooled", "departures"],
};

/** A block has a number that could be either of two. */
export class Ambiguous extends Refusal {}

export interface Block extends Pick<Pasted, "headed" | "ignored" | "notes"> {
  /** How far below the first each row lands, and its values by field. */
  rows: [line: number, values: Record<string, Value>][];
}

function readerName(table: Table, key: string): string {
  if (table === "providers") return key === "id" ? "provider" : key;
  return key === "rate" || key === "floor" ? `discount_${key}` : (READER_NAMES[key] ?? key);
}

/** `onward` are the columns that a block with no header row fills. */
export async function readBlock(
  text: string,
  doc: InstanceFile,
  table: Table,
  onward: readonly Field[],
  how: { decimal?: DecimalMark; headless?: boolean } = {},
): Promise<Block> {
  const extra = OPTIONAL[table];
  const fields = [
    ...columnsOf(
      doc,
      table,
      doc.tasks.map(({ id }) => id),
    ),
    ...extra.map((key) => fieldOf(doc, table, key)),
    ...onward,
  ];
  const byName = new Map(fields.map((field) => [readerName(table, field.key), field]));
  const target = {
    ...how,
    kind: table,
    columns: [...byName].map(([name, { title }]): [string, string] => [name, title]),
    onward: onward.map(({ key }) => readerName(table, key)),
    units: [doc.currency, doc.time_unit, doc.demand_unit].filter((unit) => unit !== undefined),
    locale_decimal: localeDecimal(),
  };
  const { problems, asks_decimal, rows, ...rest } = await withTables((api) => api.readPaste(text, target));
  if (problems.length > 0) throw new (asks_decimal ? Ambiguous : Refusal)(problems.slice(0, MOST_PROBLEMS));
  const entry = ([name, value]: Pasted["rows"][0][1][0]): [string, Value] => {
    const { key = name, kind } = byName.get(name) ?? {};
    if (typeof value === "string" && kind === "moment") return [key, timeOfDate(value, doc)];
    if (typeof value === "string" && kind === "timetable") return [key, parseTimetable(value, doc)];
    if (typeof value === "string" && kind && isGoodsKind(kind)) return [key, parseGoods(value, kind)];
    if (kind === "price" && typeof value === "string") {
      if (key === "price") return [key, parsePrice(value, doc.demand_unit)];
      throw refusal(
        both(`"${value}" is not a number.`, `“${value}”不是数字。`),
        both("Switch on Price by weight for a tariff.", "运价表请打开“按重量计价”。"),
      );
    }
    if (value !== false || kind === "flag" || kind === "switch") return [key, value];
    return [key, kind === "price" || (key.startsWith("time:") && table === "edges") ? null : undefined];
  };
  return { ...rest, rows: rows.map(([line, values]) => [line, Object.fromEntries(values.map(entry))]) };
}

/** Reads what is typed into one cell or field. Rejects if it is not of the field's kind. */
export async function readTyped(typed: string, doc: InstanceFile, table: Table, field: Field): Promise<Value> {
  const [text, { kind }] = [typed.trim(), field];
  if (kind === "text" || kind === "node") return text;
  if (text && kind === "timetable") return parseTimetable(text, doc);
  if (text && isGoodsKind(kind)) return parseGoods(text, kind);
  const plain = kind === "flag" || kind === "switch" ? undefined : plainNumber(text);
  if (text === "" || plain !== undefined)
    return kind === "share" && plain ? Number((plain / 100).toPrecision(14)) : plain;
  try {
    const { rows } = await readBlock(`"${text.replaceAll('"', '""')}"`, doc, table, [field], { headless: true });
    return rows[0]?.[1][field.key];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const remedy =
      error instanceof Ambiguous && both("Type it with no mark between the thousands.", "请不要输入千位分隔符。");
    const problems = error.problems.map((problem) => ({
      ...problem,
      place: both("", ""),
      remedy: remedy || problem.remedy,
    }));
    throw new Refusal(problems);
  }
}

/** What a number in a form stands for. A unit that is typed with it is converted to the instance's. */
const LIKE = {
  plain: ["edges", "reputation"],
  count: ["edges", "reputation"],
  time: ["tasks", "deadline"],
  weight: ["tasks", "demand"],
  money: ["nodes", "cost"],
  share: ["providers", "rate"],
  moment: ["tasks", "ready"],
} as const;

export type Meaning = keyof typeof LIKE;

/** Reads a number from a form. A blank gives undefined. */
export async function readNumber(text: string, meaning: Meaning = "plain", doc = BLANK): Promise<number | undefined> {
  const [table, key] = LIKE[meaning];
  const field = { ...fieldOf(doc, table, key), title: t("a number", "数字") };
  // A count has no decimals, so its 1,000 or 1.000 is a thousand.
  const isGrouped = meaning === "count" && /^\s*[1-9]\d{0,2}([.,]\d{3})+\s*$/.test(text);
  return (await readTyped(isGrouped ? text.replace(/[.,]/g, "") : text, doc, table, field)) as number | undefined;
}

export async function requireNumber(text: string, meaning?: Meaning, doc?: InstanceFile): Promise<number> {
  const value = await readNumber(text, meaning, doc);
  if (value !== undefined) return value;
  throw refusal(both("This cannot be blank.", "此项不能为空。"), both("Enter a number.", "请输入数字。"));
}

/** Reads a date, and perhaps a time, into the form that an instance file has. A blank gives undefined. */
export async function readDate(text: string): Promise<string | undefined> {
  const since1900 = { ...BLANK, start: "1900-01-01T00:00", time_unit: "min" };
  const minutes = await readNumber(text, "moment", since1900);
  if (plainNumber(text.trim()) !== undefined)
    throw refusal(
      both(`"${text}" is not a date.`, `“${text}”不是日期。`),
      both("Write it as 2027-01-04.", "请写成 2027-01-04。"),
    );
  return minutes === undefined ? undefined : momentOf(minutes, since1900)?.slice(0, 2).join("T");
}
