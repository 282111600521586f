// Blocks of cells, to and from a spreadsheet.
import type { Table } from "#pkg/antlane";
import type { PastedCell } from "#pkg/antlane_tables";
import { type CellChange, cellValue, rowNow, rowsOf, type Value, withCells } from "../../../instance/cells";
import { type Field, fieldOf, meansNone, parsed, shown } from "../../../instance/fields";
import type { AnyRecord } from "../../../instance/records";
import { problem, Refusal, refusal } from "../../../lib/problems";
import { both } from "../../../lib/words/language";
import { effectOf } from "../../../parts/FieldEntry";
import { stopClerks } from "../../../state/engines";
import { withTables } from "../../../state/files/sheets";
import { complain, notify, whileBusy } from "../../../state/notices";
import { change, doc, origin } from "../../../state/work/workspace";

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

/** Undefined if the cell cannot be a value of this kind. */
function valueIn({ text, number, yes }: PastedCell, { kind }: Field): { value: Value } | undefined {
  if (kind === "text" || kind === "node") return { value: text };
  if (kind === "flag") return yes === undefined ? undefined : { value: yes };
  if (text === "" || meansNone(text)) return { value: text && kind === "price" ? null : undefined };
  if (number === undefined) return undefined;
  // A spreadsheet holds 30% as 0.3, so only a bare share above 1 is a percentage.
  return { value: kind === "share" && number > 1 && !/[%％]/.test(text) ? parsed(String(number), kind) : number };
}

/** The reader's names for fields, where the table's differ. */
const KEYS: Record<string, string> = { discount_rate: "rate", discount_floor: "floor" };

/** The column that each cell of a first row names, if that row is a header. */
function headed(
  [first = []]: PastedCell[][],
  table: Table,
  columns: readonly Field[],
): (Field | undefined)[] | undefined {
  const named = first.map(({ text, field }) => {
    const key = table === "providers" && field === "provider" ? "id" : field && (KEYS[field] ?? field);
    const isForTask = key !== undefined && doc.peek().tasks.some(({ id }) => key.slice(4) === `:${id}`);
    return (
      columns.find((column) => column.title === text || column.key === key) ??
      (isForTask ? fieldOf(doc.peek(), table, key) : undefined)
    );
  });
  // A second column for one field is left out, like one that names no field.
  const once = named.map((column, place) => (named.indexOf(column) === place ? column : undefined));
  return once.filter(Boolean).length > 1 && first.every(({ number }) => number === undefined) ? once : undefined;
}

/** Pastes onto `rows`, given as indices, from `column` on. Whatever runs past the last row becomes new records. */
export async function paste(
  text: string,
  table: Table,
  rows: readonly number[],
  columns: readonly Field[],
  column: number,
): Promise<void> {
  const [seen, instance] = [rowsOf(doc.peek(), table), origin.peek()];
  try {
    const block = await whileBusy(
      both("Pasting…", "正在粘贴…"),
      withTables((api) => api.readBlock(text, table)),
      stopClerks,
    );
    const header = headed(block, table, columns);
    const [lines, fields] = header ? [block.slice(1), header] : [block, columns.slice(column)];
    const problems = lines.flatMap((cells, line) =>
      cells.flatMap((cell, place) => {
        const [field, row] = [fields[place], line + (header ? 2 : 1)];
        if (field ? valueIn(cell, field) : header || cell.text === "") return [];
        const cause = field
          ? both(
              `"${cell.text}" cannot be read as ${field.title}, or could be read in two ways.`,
              `“${cell.text}”无法作为${field.title}读取，或有两种读法。`,
            )
          : both("The table has no column this far to the right.", "表格右侧没有这么多列。");
        const remedy = both("Mend it, or paste into another column.", "请改正，或粘贴到其他列。");
        return [problem(cause, remedy, both(`row ${row}, column ${place + 1}`, `第 ${row} 行，第 ${place + 1} 列`))];
      }),
    );
    if (problems.length > 0) throw new Refusal(problems.slice(0, MOST_PROBLEMS));
    const keys = fields
      .slice(
        0,
        lines.reduce((most, cells) => Math.max(most, cells.length), 0),
      )
      .map((field) => field?.key ?? "x");
    await change(
      both("paste", "粘贴"),
      (doc, before) => {
        if (before.origin !== instance)
          throw refusal(
            both("Another instance was opened.", "已打开另一个算例。"),
            both("Paste again.", "请重新粘贴。"),
          );
        let added = rowsOf(doc, table).length;
        const changes = lines.flatMap((cells, line) => {
          if (cells.length === 0) return [];
          const row = rows[line] === undefined ? added++ : rowNow(doc, table, seen, rows[line]);
          return cells.flatMap((cell, place): CellChange[] => {
            const field = fields[place];
            return field ? [{ row, field: field.key, value: valueIn(cell, field)?.value }] : [];
          });
        });
        return withCells(doc, table, changes, true);
      },
      lines.length > rows.length ? "restart" : effectOf(keys),
    );
    const ignored =
      header && block[0]?.flatMap(({ text }, place) => (text && !header[place] ? [`"${text}"`] : [])).join(", ");
    if (ignored)
      notify({
        topic: "edit",
        kind: "info",
        title: both(`Pasted, without ${ignored}.`, `已粘贴，忽略了 ${ignored}。`),
      });
  } catch (error) {
    complain("edit", both("Nothing was pasted.", "未粘贴任何内容。"), error);
  }
}
