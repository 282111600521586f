// A table that draws only the rows in view, and is worked like a spreadsheet.
import { useSignal } from "@preact/signals";
import type { JSX, RefObject } from "preact";
import { useId, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { InstanceFile, Table } from "#pkg/antlane";
import { cellValue, rowNow, type Value, withCells } from "../../../instance/cells";
import { type Field, parsed, shown, TABLE_NAMES } from "../../../instance/fields";
import { indexById } from "../../../instance/read";
import type { AnyRecord } from "../../../instance/records";
import { tariffWords } from "../../../instance/tariffs";
import { isComposing } from "../../../lib/controls/composing";
import { both, tr } from "../../../lib/words/language";
import { effectOf } from "../../../parts/FieldEntry";
import { doc, edit } from "../../../state/work/workspace";
import { removeRecords } from "../actions";
import { asBlock, paste } from "./clipboard";
import { type Sorting, sortedRows } from "./sorting";

export interface GridHandle {
  goToLast(): void;
  removeRows(): void;
}

interface Props {
  table: Table;
  rows: readonly AnyRecord[];
  columns: readonly Field[];
  /** The ids that are selected elsewhere on the page. */
  selected?: readonly string[];
  onSelect?: (ids: string[]) => void;
  handle: RefObject<GridHandle | null>;
}

const ROW_HEIGHT = 28;
const ROWS_DRAWN = 30;

export function Grid({ table, rows, columns, selected, onSelect, handle }: Props): JSX.Element {
  const [id, host, editor] = [useId(), useRef<HTMLDivElement>(null), useRef<HTMLInputElement>(null)];
  const sorting = useSignal<Sorting | undefined>(undefined);
  // Rows stay where they are while they are edited; they are sorted again only when one is added or removed.
  const order = useMemo(() => sortedRows(rows, sorting.value), [rows.length, sorting.value]);
  /** Lines count rows as shown. The line after the last is empty, for pasting new records. */
  const cursor = useSignal({ line: 0, column: 0, anchor: 0 });
  const draft = useSignal<string | undefined>(undefined);
  const top = useSignal(0);
  const [line, column] = [Math.min(cursor.value.line, rows.length), Math.min(cursor.value.column, columns.length - 1)];
  const span = (from: number, to: number) =>
    order.slice(Math.min(from, to), Math.max(from, to) + 1).flatMap((row) => rows[row] ?? []);
  const spanned = () => span(cursor.peek().anchor, cursor.peek().line);
  const chosen = new Set([
    ...(selected ?? []),
    ...(table === "tasks" || !selected ? spanned().map((row) => row.id) : []),
  ]);

  const reveal = (to: number) => {
    const view = host.current;
    view?.scrollTo({
      top: Math.min(to * ROW_HEIGHT, Math.max(view.scrollTop, (to + 2) * ROW_HEIGHT - view.clientHeight)),
    });
    top.value = Math.floor((view?.scrollTop ?? 0) / ROW_HEIGHT);
  };
  const go = (toLine: number, toColumn: number, extend = false) => {
    const within = (value: number, most: number) => Math.max(0, Math.min(most, value));
    const to = within(toLine, rows.length);
    cursor.value = {
      line: to,
      column: within(toColumn, columns.length - 1),
      anchor: extend ? cursor.peek().anchor : to,
    };
    reveal(to);
    onSelect?.(spanned().map((row) => row.id));
  };
  /** Resolves to false if the value is refused. */
  const write = async (value: () => Value) => {
    const [row, field] = [order[cursor.peek().line], columns[cursor.peek().column]?.key];
    if (row === undefined || !field) return true;
    const changed = (doc: InstanceFile) =>
      withCells(doc, table, [{ row: rowNow(doc, table, rows, row), field, value: value() }]);
    return edit(both("change a cell", "修改单元格"), changed, effectOf([field]));
  };
  const commit = async () => {
    const [text, kind = "text"] = [draft.peek(), columns[cursor.peek().column]?.kind];
    draft.value = undefined;
    return text === undefined || write(() => parsed(text, kind));
  };
  /** A refused entry comes back to be mended, or its correction would be typed into the next cell. */
  const commitAndGo = async (toLine: number, toColumn: number, extend: boolean) => {
    const [from, text, accepted] = [cursor.peek(), draft.peek(), commit()];
    host.current?.focus();
    go(toLine, toColumn, extend);
    const to = cursor.peek();
    if ((await accepted) || cursor.peek() !== to || document.activeElement !== host.current) return;
    go(from.line, from.column);
    draft.value = text;
    queueMicrotask(() => editor.current?.select());
  };
  const begin = (text?: string) => {
    const [record, field] = [rows[order[cursor.peek().line] ?? -1], columns[cursor.peek().column]];
    if (record && field?.kind === "flag") void write(() => !cellValue(record, field.key));
    else if (record && field) draft.value = text ?? shown(cellValue(record, field.key), field.kind);
  };
  const removeRows = () => void removeRecords(table, chosen);
  const wantsLast = useRef(false);
  handle.current = {
    removeRows,
    goToLast() {
      wantsLast.current = true;
      cursor.value = { ...cursor.peek() };
    },
  };

  useLayoutEffect(() => {
    if (!wantsLast.current) return;
    wantsLast.current = false;
    go(order.indexOf(rows.length - 1), 0);
    host.current?.focus();
  });
  useLayoutEffect(() => {
    const at = order.indexOf(indexById(rows).get(selected?.[0] ?? "") ?? -1);
    if (at < 0 || spanned().some((row) => row.id === selected?.[0])) return;
    cursor.value = { line: at, column, anchor: at };
    reveal(at);
  }, [selected?.[0]]);
  useLayoutEffect(() => editor.current?.focus(), [draft.value === undefined]);
  useLayoutEffect(() => {
    const [cell, view] = [document.getElementById(id), host.current];
    if (cell && view)
      view.scrollLeft = Math.min(
        cell.offsetLeft,
        Math.max(view.scrollLeft, cell.offsetLeft + cell.offsetWidth - view.clientWidth),
      );
  }, [column]);

  const onKeyDown = (event: KeyboardEvent) => {
    const { key, shiftKey } = event;
    const [{ line, column }, command, editing] = [
      cursor.peek(),
      event.ctrlKey || event.metaKey,
      draft.peek() !== undefined,
    ];
    if (isComposing(event) || (event.target as Element).closest("button")) return;
    const page = Math.floor((host.current?.clientHeight ?? 0) / ROW_HEIGHT) - 1;
    const far = command ? rows.length : 1;
    const moves: Record<string, [number, number]> = editing
      ? { Enter: [1, 0], ArrowDown: [1, 0], ArrowUp: [-1, 0], Tab: [0, shiftKey ? -1 : 1] }
      : {
          ArrowDown: [far, 0],
          ArrowUp: [-far, 0],
          ArrowLeft: [0, -1],
          ArrowRight: [0, 1],
          PageDown: [page, 0],
          PageUp: [-page, 0],
          Home: [command ? -far : 0, -column],
          End: [command ? far : 0, columns.length],
        };
    const move = moves[key];
    if (move) void commitAndGo(line + move[0], column + move[1], shiftKey && !editing);
    else if (editing && key === "Escape") {
      draft.value = undefined;
      host.current?.focus();
    } else if (editing) return;
    else if (key === "Enter" || key === "F2" || key === " ") begin();
    else if (key === "Delete" || key === "Backspace")
      (shiftKey || command ? removeRows : () => write(() => undefined))();
    else if (key.length === 1 && !command && !event.altKey) begin(key);
    else return;
    event.preventDefault();
  };
  // A browser sends these to the document when what has the focus is not a text field.
  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = (type: "copy" | "paste", handle: (data: DataTransfer) => void) => {
      const listener = (event: ClipboardEvent) => {
        if (document.activeElement !== host.current || !event.clipboardData) return;
        event.preventDefault();
        handle(event.clipboardData);
      };
      document.addEventListener(type, listener, listening);
    };
    on("copy", (data) => {
      const [records, { column }] = [spanned(), cursor.peek()];
      data.setData("text/plain", asBlock(records, records.length > 1 ? columns : columns.slice(column, column + 1)));
    });
    on(
      "paste",
      (data) =>
        void paste(data.getData("text/plain"), table, order.slice(cursor.peek().line), columns, cursor.peek().column),
    );
    return () => listening.abort();
  });

  const first = Math.max(0, Math.min(top.value, rows.length) - 3);
  const lines = [
    ...new Set([
      ...Array.from({ length: Math.min(ROWS_DRAWN, rows.length + 1 - first) }, (_, offset) => first + offset),
      line,
    ]),
  ];
  const cell = (at: number, place: number, { key, kind, title }: Field) => {
    const [record, here] = [rows[order[at] ?? -1], at === line && place === column];
    // A click selects, so that typing replaces; only a double click edits what is there.
    const press = (event: MouseEvent) => {
      if (here && draft.peek() !== undefined) return;
      void commit();
      go(at, place, event.shiftKey);
    };
    const open = () => draft.peek() === undefined && begin();
    return (
      // biome-ignore lint/a11y: the grid holds the focus and takes the keys, and rows that come and go cannot be a <table>
      <div
        key={key}
        role="gridcell"
        id={here ? id : undefined}
        class={here ? `${kind} cursor` : kind}
        onClick={press}
        onDblClick={open}
      >
        {here && draft.value !== undefined ? (
          <input
            ref={editor}
            type="text"
            aria-label={title}
            value={draft.value}
            onInput={(event) => {
              draft.value = event.currentTarget.value;
            }}
            onBlur={commit}
          />
        ) : (
          record && (
            <>
              {shown(cellValue(record, key), kind)}
              {key === "cost" && "tariff" in record && record.tariff && (
                <small class="via">{`${record.cost ? " + " : ""}${tariffWords(record.tariff, doc.value)}`}</small>
              )}
            </>
          )
        )}
      </div>
    );
  };
  const heading = ({ key, title, kind }: Field) => {
    const direction = sorting.value?.field === key ? sorting.value.direction : undefined;
    const sort = () => {
      sorting.value =
        direction === "descending" ? undefined : { field: key, direction: direction ? "descending" : "ascending" };
    };
    return (
      // biome-ignore lint/a11y: as for the cells
      <div key={key} role="columnheader" class={kind} aria-sort={direction}>
        <button type="button" title={title} onClick={sort}>
          {title}
        </button>
      </div>
    );
  };
  return (
    // biome-ignore lint/a11y: as for the cells
    <div
      class="grid"
      role="grid"
      ref={host}
      tabIndex={0}
      aria-label={tr(TABLE_NAMES[table])}
      aria-rowcount={rows.length + 2}
      aria-multiselectable="true"
      aria-activedescendant={id}
      onKeyDown={onKeyDown}
      onScroll={(event) => {
        top.value = Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT);
      }}
    >
      {/* biome-ignore lint/a11y: as for the cells */}
      <div role="row" class="grid-head" aria-rowindex={1}>
        {columns.map(heading)}
      </div>
      {/* biome-ignore lint/a11y: as for the cells */}
      <div role="rowgroup" style={{ height: `${(rows.length + 1) * ROW_HEIGHT}px` }}>
        {lines.map((at) => (
          // biome-ignore lint/a11y: as for the cells
          <div
            key={at}
            role="row"
            aria-rowindex={at + 2}
            aria-selected={chosen.has(rows[order[at] ?? -1]?.id ?? "")}
            style={{ top: `${at * ROW_HEIGHT}px` }}
          >
            {columns.map((field, place) => cell(at, place, field))}
          </div>
        ))}
      </div>
    </div>
  );
}
