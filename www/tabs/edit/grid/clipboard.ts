// Blocks of cells, to and from a spreadsheet.
import type { InstanceFile, Table, Text } from "#pkg/antlane";
import type { DecimalMark } from "#pkg/antlane_tables";
import { cellValue, recordOf, withRecords } from "../../../instance/cells";
import { type Field, fieldOf, shown } from "../../../instance/fields";
import type { AnyRecord } from "../../../instance/records";
import { problem, refusal } from "../../../lib/problems";
import { both } from "../../../lib/words/language";
import { DECIMAL_MARKS, localeDecimal } from "../../../lib/words/numbers";
import { stopFileWorkers } from "../../../state/engines";
import { Ambiguous, type Block, readBlock } from "../../../state/files/reading";
import { complain, type Notice, notify, whileBusy } from "../../../state/notices";
import { effectOf, holding } from "../../../state/work/typing";
import { change, doc as openDoc, undo } from "../../../state/work/workspace";
import { changesOf, type Landing } from "./destinations";
import { summaryOf } from "./summary";

/** The cells that are selected. */
export interface Range {
  table: Table;
  /** The ids of the rows from its top to the end of the table, and how many of them it has. */
  onto: string[];
  height: number;
  /** The columns from its left to the end of the table, and how many of them it has. */
  onward: Field[];
  width: number;
  /** Every column of a whole row, those that are not shown included, if it begins at the first. */
  whole?: Field[];
}

function cellText(record: AnyRecord, { key, kind }: Field, doc: InstanceFile): string {
  const value = cellValue(record, key);
  const text = shown(value, kind, doc);
  // A spreadsheet reads numbers with the decimal mark of the user's language.
  if (typeof value === "number") return localeDecimal() === "comma" ? text.replace(".", ",") : text;
  if (typeof value !== "string") return text;
  // A name must not be taken for a formula or a ditto mark, or lose its spaces. The reader undoes both guards.
  if (/^['"〃]|^\s|\s$|[\p{C}\p{M}]/u.test(text)) return `'${JSON.stringify(text)}`;
  return /^[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
}

export function asBlock(records: readonly AnyRecord[], columns: readonly Field[], doc: InstanceFile): string {
  const lines = records.map((record) => columns.map((column) => cellText(record, column, doc)).join("\t"));
  // Without a line end, a last row that is blank would be lost.
  return lines.join("\n") + (lines.at(-1) === "" ? "\n" : "");
}

/** The columns of the whole rows last copied from each table. The table may have others by the time they are pasted. */
const copiedColumns = new Map<Table, string[]>();

export function noteCopiedColumns(table: Table, keys: string[]): void {
  copiedColumns.set(table, keys);
}

const isRequired = ({ key }: Field) => ["id", "from", "to"].includes(key);

/** The rows as they land: a blank line clears its cells, and one line fills a taller selection. */
function spread({ rows, headed }: Block, text: string, { onward, height, onto }: Range): Block["rows"] {
  const width = text.split("\n", 1)[0]?.split("\t").length;
  const first =
    rows[0]?.[1] ??
    Object.fromEntries(
      onward
        .slice(0, width)
        .filter((field) => !isRequired(field))
        .map(({ key }) => [key, undefined]),
    );
  const keys = Object.keys(first);
  if (headed || keys.includes("id") || (keys.includes("from") && keys.includes("to") && rows.length > 1)) return rows;
  const lines = text.includes('"') ? (rows.at(-1)?.[0] ?? 0) + 1 : text.replace(/\r?\n$/, "").split("\n").length;
  if (lines === 1) return Array.from({ length: height }, (_, line) => [line, first]);
  const [given, blank] = [
    new Map(rows),
    Object.fromEntries(keys.filter((key) => !["from", "to"].includes(key)).map((key) => [key, undefined])),
  ];
  return Array.from({ length: lines }, (_, line): Block["rows"][0] => [line, given.get(line) ?? blank]).filter(
    ([line]) => given.has(line) || line < onto.length,
  );
}

/** Says what was done, with Undo beside it. */
export function announce(summary: Text, notes: Text[] = [], others: Notice["actions"] = []): void {
  inform(both(`${summary.en}.`, `${summary.zh}。`), notes, [{ label: both("Undo", "撤销"), run: undo }, ...others]);
}

function inform(title: Text, notes: Text[], actions: Notice["actions"]): void {
  notify({ topic: "edit", kind: "info", title, problems: notes.map((note) => problem(note)), actions });
}

function notesOn({ ignored, notes, rows, headed }: Block, text: string): Text[] {
  const left = ignored.map((title) => `"${title}"`).join(", ");
  const isSlight = rows.some(([, { rate, floor }]) =>
    [rate, floor].some((share) => typeof share === "number" && share > 0 && share < 0.01),
  );
  const percentages = both(
    "Shares are in percent here: 0.3 is 0.3%, and 30 is 30%.",
    "这里的比例按百分数计：0.3 即 0.3%，30 即 30%。",
  );
  return [
    ...(left ? [both(`Pasted, without ${left}.`, `已粘贴，忽略了 ${left}。`)] : []),
    ...(isSlight && !headed && !text.includes("%") ? [percentages] : []),
    ...notes,
  ];
}

/** Pastes from the top left of the range. */
export async function paste(
  given: string,
  range: Range,
  how: { decimal?: DecimalMark; intent?: Landing["intent"] } = {},
): Promise<void> {
  const { table, onward, whole, width } = range;
  const [firstLine = "", isOneCell] = [given.split(/\r?\n/, 1)[0], !/\t|\n./s.test(given)];
  const cells = firstLine.split("\t");
  const copied = whole && copiedColumns.get(table)?.map((key) => fieldOf(openDoc.peek(), table, key));
  const columns = [copied, whole].find((fields) => fields?.length === cells.length) ?? onward;
  const fills = isOneCell && onward[0]?.key !== "id";
  const text = fills ? Array(width).fill(firstLine).join("\t") : given;
  const again = (label: Text, more: typeof how) => ({ label, run: () => paste(given, range, { ...how, ...more }) });
  const renaming = cells.length === 1 && onward[0]?.key === "id" && !how.intent && range.onto.length > 0;
  const rename = renaming
    ? [again(both("Rename the selected rows instead", "改为重命名所选行"), { intent: "rename" })]
    : [];
  let report = () => {};
  const pasted = (ids: () => string[]) => async (doc: InstanceFile) => {
    // A record may be called "Origin", and its row is then no header.
    const headless =
      isOneCell ||
      (cells[0] !== columns[0]?.title && !!recordOf(doc, columns[0]?.kind === "node" ? "nodes" : table, cells[0]));
    const block = await whileBusy(
      both("Pasting…", "正在粘贴…"),
      readBlock(text, doc, table, columns, { decimal: how.decimal, headless }),
      stopFileWorkers,
    );
    const changes = changesOf({ doc, table, onto: ids(), intent: how.intent }, spread(block, text, range));
    const next = withRecords(doc, table, changes, true);
    const [summary, notes] = [summaryOf(doc, next, table, changes), notesOn(block, text)];
    const copies =
      "id" in (block.rows[0]?.[1] ?? {}) && cells.length > 1 && !how.intent
        ? [again(both("Add them as copies", "添加为副本"), { intent: "copy" })]
        : [];
    report = () => {
      if (next === doc)
        return inform(both("Nothing changed: the table already says that.", "没有变化：表中已是这些内容。"), notes, [
          ...copies,
          ...rename,
        ]);
      // One value in one cell speaks for itself.
      if (!renaming)
        return isOneCell && range.height * width === 1 && notes.length === 0 ? undefined : announce(summary, notes);
      const instead = rename.map(({ label, run }) => ({ label, run: () => undo().then(run) }));
      announce(summary, [], instead);
    };
    return next;
  };
  try {
    const keys = range.onto.length === 0 || !isOneCell ? ["id"] : onward.slice(0, width).map(({ key }) => key);
    await holding({ table, ids: range.onto }, (ids) => change(both("paste", "粘贴"), pasted(ids), effectOf(keys)));
    report();
  } catch (error) {
    const answers =
      error instanceof Ambiguous ? DECIMAL_MARKS.map(([decimal, label]) => again(label, { decimal })) : rename;
    complain("edit", both("Nothing was pasted.", "未粘贴任何内容。"), error, ...answers);
  }
}

/** Empties the range's cells, but for the names and ends, which a record cannot do without. */
export async function clear({ table, onto, height, onward, width }: Range): Promise<void> {
  const fields = onward.slice(0, width).filter((field) => !isRequired(field));
  const blank = Object.fromEntries(fields.map(({ key }) => [key, undefined]));
  let report = () => {};
  const cleared = (ids: () => string[]) => (doc: InstanceFile) => {
    if (fields.length === 0)
      throw refusal(
        both("A row cannot do without its name and ends.", "名称和起终点不能为空。"),
        both("Shift + Delete removes the row.", "按 Shift + Delete 可删除整行。"),
      );
    const changes = changesOf(
      { doc, table, onto: ids() },
      ids().map((_, line) => [line, blank]),
    );
    const next = withRecords(doc, table, changes);
    if (next !== doc && height * width > 1) report = () => announce(summaryOf(doc, next, table, changes));
    return next;
  };
  try {
    await holding({ table, ids: onto.slice(0, height) }, (ids) =>
      change(both("change a cell", "修改单元格"), cleared(ids), effectOf(Object.keys(blank))),
    );
    report();
  } catch (error) {
    complain("edit", both("Nothing was cleared.", "未清除任何内容。"), error);
  }
}
