// Draws a sheet's rows that are in view, and turns keys and the pointer into its commands.
import { useSignal } from "@preact/signals";
import type { JSX, RefObject } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { whenWords } from "../../../instance/calendar";
import { cellValue } from "../../../instance/cells";
import { type Field, TABLE_NAMES } from "../../../instance/fields";
import type { RatedPrice } from "../../../instance/notation";
import { tariffWords } from "../../../instance/tariffs";
import { isComposing } from "../../../lib/controls/composing";
import { tr } from "../../../lib/words/language";
import { doc } from "../../../state/work/workspace";
import { destinationOf } from "./keys";
import type { Cell, Sheet } from "./sheet";

interface Props {
  sheet: Sheet;
  /** The ids that are selected elsewhere on the page. */
  selected?: readonly string[];
  onSelect?: (ids: string[]) => void;
  host: RefObject<HTMLDivElement | null>;
}

const ROW_HEIGHT = 28;
const ROWS_DRAWN = 30;

/** A tariff of several terms is too long for its cell, so it is summed up until it is edited. */
function cellWords(sheet: Sheet, cell: Cell, { key, kind }: Field): string {
  const [record, text] = [sheet.rows.value[cell.line], sheet.textAt(cell)];
  const value = record && sheet.typedAt(cell) === undefined ? cellValue(record, key) : undefined;
  if (kind === "moment" && typeof value === "number") return whenWords(value, doc.value);
  if (kind !== "price" || typeof value !== "object" || value === null || text.length <= 14) return text;
  const { fee, tariff } = value as RatedPrice;
  return `${fee ? `${fee} + ` : ""}${tariffWords(tariff, doc.value)}`;
}

export function Grid({ sheet, selected = [], onSelect, host }: Props): JSX.Element {
  const [id, editor, dragging] = [useId(), useRef<HTMLInputElement>(null), useRef(false)];
  const [draft, scrolled] = [useSignal<string | undefined>(undefined), useSignal(0)];
  const [rows, columns] = [sheet.rows.value, sheet.columns.value];
  const [cursor, far] = [sheet.cursor.value, sheet.farCorner.value];
  const { top, bottom, left, right } = sheet.selection.value;
  const elsewhere = new Set(selected);

  const select = (cell: Cell, corner = cell) => {
    sheet.select(cell, corner);
    onSelect?.(sheet.selectedIds());
  };
  const commit = async () => {
    const text = draft.peek();
    draft.value = undefined;
    return text === undefined || sheet.type(text);
  };
  /** A refused entry comes back to be mended, or its correction would be typed into the next cell. */
  const commitAndGo = async (to: Cell) => {
    const [from, text, accepted] = [sheet.cursor.peek(), draft.peek(), commit()];
    host.current?.focus();
    select(to);
    const went = sheet.cursor.peek();
    const isStill = () => sheet.cursor.peek().line === went.line && sheet.cursor.peek().column === went.column;
    if ((await accepted) || !isStill() || document.activeElement !== host.current) return;
    select(from);
    draft.value = text;
    queueMicrotask(() => editor.current?.select());
  };
  const isFlag = () => ["flag", "switch"].includes(sheet.columns.peek()[sheet.cursor.peek().column]?.kind ?? "");
  const begin = (text = sheet.textAt(sheet.cursor.peek())) => {
    draft.value = text;
  };

  const onKeyDown = (event: KeyboardEvent) => {
    const isOnHeading = (event.target as Element).closest("button");
    // Further up, these keys remove what is selected on the canvas.
    if (isOnHeading && ["Delete", "Backspace"].includes(event.key)) event.stopPropagation();
    if (isComposing(event) || isOnHeading) return;
    const [{ key, shiftKey }, command, isEditing] = [event, event.ctrlKey || event.metaKey, draft.peek() !== undefined];
    const [here, extending] = [sheet.cursor.peek(), shiftKey && !isEditing && key !== "Tab"];
    const page = Math.floor((host.current?.clientHeight ?? 0) / ROW_HEIGHT) - 1;
    const to = destinationOf(event, extending ? sheet.farCorner.peek() : here, {
      page,
      isEditing,
      columns: columns.length,
    });
    if (to && extending) select(here, to);
    else if (to) void commitAndGo(to);
    else if (isEditing && key === "Escape") {
      draft.value = undefined;
      host.current?.focus();
    } else if (isEditing) return;
    else if (command && key.toLowerCase() === "a")
      select({ line: 0, column: 0 }, { line: sheet.rows.peek().length - 1, column: Infinity });
    else if (key === " " && shiftKey)
      select({ line: here.line, column: 0 }, { ...sheet.farCorner.peek(), column: Infinity });
    else if (key === " " && isFlag()) void sheet.flip();
    else if (key === "Enter" || key === "F2" || key === " ") begin();
    else if (key === "Delete" || key === "Backspace")
      void (shiftKey || command ? sheet.removeRows(selected) : sheet.clear());
    else if (key.length === 1 && !command && !event.altKey) begin(key);
    else return;
    event.preventDefault();
  };

  useLayoutEffect(() => {
    const line = rows.findIndex((row) => row.id === selected[0]);
    if (line >= 0 && !sheet.selectedIds().some((each) => elsewhere.has(each))) sheet.select({ ...cursor, line });
  }, [selected[0]]);
  useLayoutEffect(() => editor.current?.focus(), [draft.value === undefined]);
  useLayoutEffect(() => {
    const view = host.current;
    const heading = view?.querySelectorAll<HTMLElement>("[role=columnheader]")[far.column];
    const isAll = top === 0 && bottom === rows.length - 1 && left === 0 && right === columns.length - 1;
    if (!view || !heading || isAll) return;
    const clamped = (now: number, start: number, size: number, room: number) =>
      Math.min(start, Math.max(now, start + size - room));
    view.scrollTop = clamped(view.scrollTop, far.line * ROW_HEIGHT, 2 * ROW_HEIGHT, view.clientHeight);
    view.scrollLeft = clamped(view.scrollLeft, heading.offsetLeft, heading.offsetWidth, view.clientWidth);
    scrolled.value = Math.floor(view.scrollTop / ROW_HEIGHT);
  }, [far.line, far.column]);

  // A browser sends these to the document when what has the focus is not a text field.
  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = (type: "copy" | "cut" | "paste", handle: (data: DataTransfer) => unknown) => {
      const listener = (event: ClipboardEvent) => {
        if (document.activeElement !== host.current || !event.clipboardData) return;
        event.preventDefault();
        handle(event.clipboardData);
      };
      document.addEventListener(type, listener, listening);
    };
    // The columns go with the text, for another tab whose table has different ones.
    const columnsType = `text/x-antlane-${sheet.table}`;
    const copy = (data: DataTransfer) => {
      data.setData("text/plain", sheet.copy());
      data.setData(columnsType, sheet.wholeRowKeys().join("\n"));
    };
    const paste = (data: DataTransfer) =>
      sheet.paste(data.getData("text/plain"), data.getData(columnsType).match(/.+/g) ?? undefined);
    for (const type of ["copy", "cut"] as const) on(type, copy);
    on("cut", () => sheet.clear());
    on("paste", (data) => data.types.includes("text/plain") && paste(data));
    return () => listening.abort();
  }, [sheet]);

  const first = Math.max(0, Math.min(scrolled.value, rows.length) - 3);
  const inView = Array.from({ length: Math.min(ROWS_DRAWN, rows.length + 1 - first) }, (_, offset) => first + offset);

  const cell = (line: number, column: number, field: Field) => {
    const [at, here] = [{ line, column }, line === cursor.line && column === cursor.column];
    const isSelected = line >= top && line <= bottom && column >= left && column <= right;
    // A click selects, so that typing replaces; only a double click edits what is there.
    const press = (event: MouseEvent) => {
      if (event.button !== 0 || (here && draft.peek() !== undefined)) return;
      void commit();
      dragging.current = true;
      select(event.shiftKey ? sheet.cursor.peek() : at, at);
    };
    const drag = (event: MouseEvent) => {
      dragging.current &&= event.buttons === 1;
      if (dragging.current) select(sheet.cursor.peek(), at);
    };
    const classes = [field.kind, here && "cursor", sheet.typedAt(at) !== undefined && "unchecked"];
    return (
      // biome-ignore lint/a11y: the grid holds the focus and takes the keys, and rows that come and go cannot be a <table>
      <div
        key={field.key}
        role="gridcell"
        id={here ? id : undefined}
        class={classes.filter(Boolean).join(" ")}
        aria-selected={isSelected}
        title={field.key === "price" ? sheet.textAt(at) : undefined}
        onMouseDown={press}
        onMouseEnter={drag}
        onDblClick={() => draft.peek() === undefined && (isFlag() ? void sheet.flip() : begin())}
      >
        {here && draft.value !== undefined ? (
          <input
            ref={editor}
            type="text"
            aria-label={field.title}
            value={draft.value}
            onInput={(event) => {
              draft.value = event.currentTarget.value;
            }}
            onBlur={commit}
          />
        ) : (
          cellWords(sheet, at, field)
        )}
      </div>
    );
  };

  const heading = ({ key, title, kind }: Field) => (
    // biome-ignore lint/a11y: as for the cells
    <div
      key={key}
      role="columnheader"
      class={kind}
      aria-sort={sheet.sorting.value?.field === key ? sheet.sorting.value.direction : undefined}
    >
      <button type="button" title={title} onClick={() => sheet.sortBy(key, selected[0])}>
        {title}
      </button>
    </div>
  );

  return (
    // biome-ignore lint/a11y: as for the cells
    <div
      class="grid"
      role="grid"
      ref={host}
      tabIndex={0}
      aria-label={tr(TABLE_NAMES[sheet.table])}
      aria-rowcount={rows.length + 2}
      aria-multiselectable="true"
      aria-activedescendant={id}
      onKeyDown={onKeyDown}
      onScroll={(event) => {
        scrolled.value = Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT);
      }}
    >
      {/* biome-ignore lint/a11y: as for the cells */}
      <div role="row" class="grid-head" aria-rowindex={1}>
        {columns.map(heading)}
      </div>
      {/* biome-ignore lint/a11y: as for the cells */}
      <div role="rowgroup" style={{ height: `${(rows.length + 1) * ROW_HEIGHT}px` }}>
        {[...new Set([...inView, cursor.line])].map((line) => (
          // biome-ignore lint/a11y: as for the cells
          <div
            key={line}
            role="row"
            aria-rowindex={line + 2}
            class={elsewhere.has(rows[line]?.id ?? "") ? "linked" : undefined}
            style={{ top: `${line * ROW_HEIGHT}px` }}
          >
            {columns.map((field, column) => cell(line, column, field))}
          </div>
        ))}
      </div>
    </div>
  );
}
