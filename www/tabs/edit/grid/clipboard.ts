// Blocks of cells, to and from a spreadsheet.
import type { InstanceFile, Table } from "#pkg/antlane";
import type { DecimalMark, Pasted, PasteTarget } from "#pkg/antlane_tables";
import { type CellChange, cellValue, rowNow, rowsOf, withCells } from "../../../instance/cells";
import { columnsOf, type Field, shown } from "../../../instance/fields";
import type { AnyRecord } from "../../../instance/records";
import { problem, Refusal, refusal } from "../../../lib/problems";
import { both } from "../../../lib/words/language";
import { DECIMAL_MARKS, decimalHabit } from "../../../lib/words/numbers";
import { effectOf } from "../../../parts/FieldEntry";
import { stopFileWorkers } from "../../../state/engines";
import { withTables } from "../../../state/files/sheets";
import { complain, notify, whileBusy } from "../../../state/notices";
import { change, doc, origin, type Work } from "../../../state/work/workspace";

const MOST_PROBLEMS = 20;

export function asBlock(records: readonly AnyRecord[], columns: readonly Field[]): string {
  const cell = (record: AnyRecord, { key, kind }: Field) => {
    const text = shown(cellValue(record, key), kind);
    // A spreadsheet must not take a name for a formula.
    const guarded = typeof cellValue(record, key) === "string" && /^[=+\-@]/.test(text) ? `'${text}` : text;
    return /["\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
  };
  return records.map((record) => columns.map((column) => cell(record, column)).join("\t")).join("\n");
}

/** The reader's name for one of the table's fields. */
function readerName(table: Table, key: string): string {
  if (table === "providers") return key === "id" ? "provider" : key;
  return key === "rate" || key === "floor" ? `discount_${key}` : key;
}

/** Pastes onto `rows`, given as indices, from `column` on. Whatever runs past the last row becomes new records. */
export function paste(
  text: string,
  table: Table,
  rows: readonly number[],
  columns: readonly Field[],
  column: number,
): Promise<void> {
  const [before, instance] = [doc.peek(), origin.peek()];
  const fields = columnsOf(
    before,
    table,
    before.tasks.map(({ id }) => id),
  );
  const byName = new Map(fields.map((field) => [readerName(table, field.key), field]));
  const target: PasteTarget = {
    kind: table,
    columns: [...byName].map(([name, { title }]) => [name, title]),
    onward: columns.slice(column).map(({ key }) => readerName(table, key)),
    units: [before.currency, before.time_unit, before.demand_unit].filter((unit) => unit !== undefined),
    habit: decimalHabit(),
  };
  const changed = (lines: Pasted["rows"]) => (doc: InstanceFile, now: Work) => {
    if (now.origin !== instance)
      throw refusal(both("Another instance was opened.", "已打开另一个算例。"), both("Paste again.", "请重新粘贴。"));
    let added = rowsOf(doc, table).length;
    const changes = lines.flatMap(([line, values]) => {
      const row = rows[line] === undefined ? added++ : rowNow(doc, table, rowsOf(before, table), rows[line]);
      return values.map(([name, value]): CellChange => {
        const { key = name, kind } = byName.get(name) ?? {};
        return {
          row,
          field: key,
          value: value !== false || kind === "flag" ? value : kind === "price" ? null : undefined,
        };
      });
    });
    return withCells(doc, table, changes, true);
  };
  const attempt = async (decimal?: DecimalMark): Promise<void> => {
    const failure = both("Nothing was pasted.", "未粘贴任何内容。");
    try {
      const reading = withTables((api) => api.readPaste(text, { ...target, decimal }));
      const {
        rows: lines,
        ignored,
        notes,
        problems,
        asks_decimal,
      } = await whileBusy(both("Pasting…", "正在粘贴…"), reading, stopFileWorkers);
      if (problems.length > 0) {
        const answers = asks_decimal ? DECIMAL_MARKS.map(([mark, label]) => ({ label, run: () => attempt(mark) })) : [];
        return complain("edit", failure, new Refusal(problems.slice(0, MOST_PROBLEMS)), ...answers);
      }
      const keys = lines.flatMap(([line, values]) => (line < rows.length ? values.map(([name]) => name) : "id"));
      await change(both("paste", "粘贴"), changed(lines), effectOf(keys));
      const left = ignored.map((title) => `"${title}"`).join(", ");
      const title = left ? both(`Pasted, without ${left}.`, `已粘贴，忽略了 ${left}。`) : both("Pasted.", "已粘贴。");
      if (left || notes.length > 0)
        notify({ topic: "edit", kind: "info", title, problems: notes.map((note) => problem(note, both("", ""))) });
    } catch (error) {
      complain("edit", failure, error);
    }
  };
  return attempt();
}
