// One table as a spreadsheet has it: an order, a selection, and what each command does. It knows nothing of the screen.
import { computed, signal } from "@preact/signals";
import type { Table } from "#pkg/antlane";
import { cellValue, recordOf, rowsOf } from "../../../instance/cells";
import { columnsOf, type Field, shown, tasksWithFigures } from "../../../instance/fields";
import { indexById } from "../../../instance/read";
import { type AnyRecord, endsOfNextEdge, namer } from "../../../instance/records";
import { both, t } from "../../../lib/words/language";
import { complain, dismiss } from "../../../state/notices";
import { chosenTask, focusedTask } from "../../../state/view/focus";
import { typeInto, unchecked } from "../../../state/work/typing";
import { doc } from "../../../state/work/workspace";
import { removeRecords } from "../actions";
import { announce, asBlock, clear, noteCopiedColumns, paste, type Range } from "./clipboard";
import { type Sorting, sorted } from "./sorting";

/** More tasks than this get columns only while they are in focus. */
export const MOST_TASK_COLUMNS = 10;

/** Lines count rows as they are shown. The line after the last is blank, for new records. */
export interface Cell {
  line: number;
  column: number;
}

const within = (value: number, most: number) => Math.max(0, Math.min(most, value));

export class Sheet {
  private readonly chosenSorting = signal<Sorting | undefined>(undefined);
  /** The cell that takes what is typed, and the far corner of the selection. */
  private readonly corners = signal<readonly [Cell, Cell]>([
    { line: 0, column: 0 },
    { line: 0, column: 0 },
  ]);
  private readonly records = computed(() => rowsOf(doc.value, this.table));
  private arranged?: { sorting?: Sorting; records: readonly AnyRecord[]; rows: readonly AnyRecord[] };

  constructor(readonly table: Table) {}

  /** Sorted when a heading is clicked. After that, rows stay where they are while they are edited, and new ones go last. */
  private readonly checkedRows = computed(() => {
    const [records, sorting, before] = [this.records.value, this.chosenSorting.value, this.arranged];
    let rows = sorting && before?.sorting !== sorting ? sorted(records, sorting) : records;
    if (sorting && before?.sorting === sorting) {
      const [was, now] = [indexById(before.records), indexById(records)];
      const renamed = (id: string) => records.length === before.records.length && records[was.get(id) ?? -1];
      const successor = ({ id }: AnyRecord) => records[now.get(id) ?? -1] ?? (renamed(id) || []);
      rows = [...new Set([...before.rows.flatMap(successor), ...records])];
    }
    this.arranged = { sorting, records, rows };
    return rows;
  });

  /** The rows, including those that were typed into the blank row and are still being checked. */
  readonly rows = computed((): readonly AnyRecord[] => {
    const coming = unchecked.value.filter(
      ({ table, id, added }) => added && table === this.table && !indexById(this.records.value).has(id),
    );
    return coming.length === 0
      ? this.checkedRows.value
      : [...this.checkedRows.value, ...coming.map(({ id, added }) => ({ id, ...added }))];
  });

  /** The sort that the rows are in, if they still are. */
  readonly sorting = computed(() => {
    const [sorting, rows] = [this.chosenSorting.value, this.checkedRows.value];
    return sorting && sorted(rows, sorting).every((row, line) => row === rows[line]) ? sorting : undefined;
  });

  private readonly usualTasks = computed(() => tasksWithFigures(doc.value)[this.table].slice(0, MOST_TASK_COLUMNS));

  readonly columns = computed(() => {
    const focused = focusedTask.value === undefined || chosenTask.value === undefined ? [] : [chosenTask.value];
    return columnsOf(doc.value, this.table, [...new Set([...this.usualTasks.value, ...focused])]);
  });

  /** What a whole row is copied as. It does not depend on the task in focus, and leaves out no figure. */
  private wholeRow(): Field[] {
    const usual = columnsOf(doc.peek(), this.table, this.usualTasks.peek());
    const all = columnsOf(doc.peek(), this.table, tasksWithFigures(doc.peek())[this.table]);
    const shownKeys = new Set(usual.map(({ key }) => key));
    return [...usual, ...all.filter(({ key }) => !shownKeys.has(key))];
  }

  wholeRowKeys(): string[] {
    return this.wholeRow().map(({ key }) => key);
  }

  private clamped({ line, column }: Cell): Cell {
    return { line: within(line, this.rows.value.length), column: within(column, this.columns.value.length - 1) };
  }

  readonly cursor = computed(() => this.clamped(this.corners.value[0]));
  readonly farCorner = computed(() => this.clamped(this.corners.value[1]));

  /** Several cells of the Name column alone stand for their whole rows. */
  readonly selection = computed(() => {
    const [a, b, last] = [this.cursor.value, this.farCorner.value, this.columns.value.length - 1];
    const [top, bottom] = [Math.min(a.line, b.line), Math.max(a.line, b.line)];
    const [left, right] = [Math.min(a.column, b.column), Math.max(a.column, b.column)];
    return { top, bottom, left, right: right === 0 && bottom > top ? last : right };
  });

  selectedIds(): string[] {
    const { top, bottom } = this.selection.value;
    return this.rows.value.slice(top, bottom + 1).map(({ id }) => id);
  }

  select(cell: Cell, far = cell): void {
    this.corners.value = [this.clamped(cell), this.clamped(far)];
  }

  /** Ascending, then descending, then as in the file. The cursor follows the record `id`, if one is selected. */
  sortBy(field: string, id?: string): void {
    const direction = this.sorting.peek()?.field === field ? this.sorting.peek()?.direction : undefined;
    this.chosenSorting.value =
      direction === "descending" ? undefined : { field, direction: direction ? "descending" : "ascending" };
    if (id !== undefined)
      this.select({ ...this.cursor.peek(), line: this.rows.peek().findIndex((row) => row.id === id) });
  }

  /** What was typed into the cell, while that is being checked. */
  typedAt({ line, column }: Cell): string | undefined {
    const [id, key] = [this.rows.value[line]?.id, this.columns.value[column]?.key];
    return unchecked.value.findLast((typed) => typed.table === this.table && typed.id === id && typed.field === key)
      ?.text;
  }

  /** The cell's text in full, as it is edited. */
  textAt(cell: Cell): string {
    const [record, field] = [this.rows.value[cell.line], this.columns.value[cell.column]];
    return this.typedAt(cell) ?? (record && field ? shown(cellValue(record, field.key), field.kind, doc.value) : "");
  }

  /** Types into the cursor's cell. Resolves to false if the text is refused. */
  async type(text: string): Promise<boolean> {
    const cell = this.cursor.peek();
    const [record, field] = [this.rows.peek()[cell.line], this.columns.peek()[cell.column]?.key];
    if (!field || text === this.textAt(cell)) return true;
    // A refusal stays in view while the user types on, until that cell is given a value.
    const topic = `cell ${this.table} ${cell.line} ${field}`;
    try {
      const nodes = doc.peek().nodes.length;
      await typeInto({
        table: this.table,
        field,
        text,
        addsNodes: true,
        ...(record ? { id: record.id } : this.newRecord()),
      });
      dismiss(topic);
      if (this.table === "edges" && ["from", "to"].includes(field) && doc.peek().nodes.length > nodes)
        announce(both(`"${text}" was added as a node`, `已添加节点“${text}”`));
      return true;
    } catch (error) {
      complain(topic, both(`"${text}" was not entered.`, `未能输入“${text}”。`), error);
      return false;
    }
  }

  /** An edge starts with the last one's ends and no price, so it carries nothing until it is given one. */
  private newRecord(): { id: string; added: Record<string, string> } {
    const id = namer({ ...doc.peek(), [this.table]: this.rows.peek() }, this.table)();
    return { id, added: this.table === "edges" ? endsOfNextEdge(doc.peek()) : {} };
  }

  flip(): Promise<boolean> {
    return this.type(this.textAt(this.cursor.peek()) === t("yes", "是") ? t("no", "否") : t("yes", "是"));
  }

  private range(): Range {
    const { top, bottom, left, right } = this.selection.peek();
    const onto = this.rows
      .peek()
      .slice(top)
      .map(({ id }) => id);
    const [height, onward] = [Math.max(1, Math.min(bottom - top + 1, onto.length)), this.columns.peek().slice(left)];
    return {
      table: this.table,
      onto,
      height,
      onward,
      width: right - left + 1,
      whole: left === 0 ? this.wholeRow() : undefined,
    };
  }

  copy(): string {
    const { onto, height, onward, width, whole } = this.range();
    const records = onto.slice(0, height).flatMap((id) => recordOf(doc.peek(), this.table, id) ?? []);
    const isWhole = whole && width === onward.length;
    if (isWhole) noteCopiedColumns(this.table, this.wholeRowKeys());
    return asBlock(records, isWhole ? whole : onward.slice(0, width), doc.peek());
  }

  /** `columns` are those of the table that it was copied from, if that is known. */
  paste(text: string, columns?: string[]): Promise<void> {
    if (columns) noteCopiedColumns(this.table, columns);
    return paste(text, this.range());
  }

  clear(): Promise<void> {
    return clear(this.range());
  }

  /** Removes the selected rows, and the records in `others`, which are selected on the canvas. */
  removeRows(others: readonly string[] = []): Promise<boolean> {
    return removeRecords(this.table, [...this.selectedIds(), ...others]);
  }
}
