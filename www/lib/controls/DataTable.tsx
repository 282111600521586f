// A report's table. It sorts, filters and groups, and shows a page at a time so that any number of rows is quick.
import { useSignal } from "@preact/signals";
import { ChevronDown, ChevronLeft, ChevronRight } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import { t } from "../words/language";
import { Button } from "./Button";
import { Choice } from "./fields";
import { useSize } from "./hooks";
import { type Column, filtered, type Group, grouped, type Order, sumOf } from "./rows";

const LINES_A_PAGE = 100;
/** With no more rows than this, groups start open. */
const FEW_ROWS = 24;
const MOST_UNFILTERED = 10;

export interface Grouping<Row> {
  title: string;
  nameOf: (row: Row) => string;
  note?: (rows: Row[]) => ComponentChildren;
  onPick: (group: Group<Row>) => void;
}

interface Props<Row> {
  caption: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  /** The table opens with the first of these. */
  groupings?: Grouping<Row>[];
  isLit?: (row: Row) => boolean;
  onPick: (row: Row) => void;
  /** Leaves out the row of sums. */
  noTotal?: boolean;
  /** Starts with its groups open, however many rows they have. */
  unfolded?: boolean;
  /** Controls to show before the table's own. */
  children?: ComponentChildren;
}

export function DataTable<Row>({
  caption,
  columns: everyColumn,
  unfolded,
  rows,
  groupings = [],
  isLit,
  onPick,
  noTotal,
  children,
}: Props<Row>): JSX.Element {
  const [host, size] = useSize<HTMLDivElement>();
  const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  const columns = everyColumn.filter(({ needs = 0 }) => needs * rem <= (size?.width ?? Number.POSITIVE_INFINITY));
  const [filter, by, page] = [useSignal(""), useSignal(0), useSignal(0)];
  const order = useSignal<Order | undefined>(undefined);
  const folding = useSignal<{ all?: boolean; but: ReadonlySet<string> }>({ but: new Set() });
  const grouping = groupings[by.value];
  const kept = useMemo(() => filtered(rows, columns, filter.value), [rows, filter.value]);
  const groups = useMemo(
    () => grouped(kept, columns, order.value, grouping?.nameOf),
    [kept, order.value, by.value, columns.length],
  );
  const allOpen = folding.value.all ?? unfolded ?? kept.length <= FEW_ROWS;
  const isOpen = ({ name }: Group<Row>) => !grouping || allOpen !== folding.value.but.has(name);
  const lines = groups.flatMap((group) => [
    ...(grouping ? [{ group, row: undefined }] : []),
    ...(isOpen(group) ? group.rows.map((row) => ({ group, row })) : []),
  ]);
  const first = LINES_A_PAGE * Math.max(0, Math.min(page.value, Math.ceil(lines.length / LINES_A_PAGE) - 1));
  const last = Math.min(first + LINES_A_PAGE, lines.length);
  const firstSum = columns.findIndex(({ sum }) => sum);
  const span = Math.max(1, firstSum);
  const sums = (some: readonly Row[]) =>
    columns.slice(span).map((column) => <td key={column.title}>{column.sum?.(sumOf(some, column))}</td>);

  const groupLine = (group: Group<Row>) => {
    const toggle = () => {
      const but = new Set(folding.value.but);
      folding.value = { all: allOpen, but: but.delete(group.name) ? but : but.add(group.name) };
    };
    const choose = () => {
      if (!isOpen(group)) toggle();
      grouping?.onPick(group);
    };
    return (
      <tr class={group.rows.some((row) => isLit?.(row)) ? "group lit" : "group"}>
        <th scope="row" colSpan={span} class="words">
          <span class="group-name">
            <button
              type="button"
              aria-expanded={isOpen(group)}
              aria-label={t(`Rows of ${group.name}`, `${group.name} 的明细`)}
              onClick={toggle}
            >
              {isOpen(group) ? <ChevronDown aria-hidden="true" /> : <ChevronRight aria-hidden="true" />}
            </button>
            <button type="button" onClick={choose}>
              {group.name} <small>{grouping?.note?.(group.rows)}</small>
            </button>
          </span>
        </th>
        {sums(group.rows)}
      </tr>
    );
  };
  const rowLine = (row: Row) => (
    <tr class={isLit?.(row) ? "lit" : undefined} onClick={() => onPick(row)}>
      {columns.map(({ title, value, words, cell, sum }, column) => {
        const own = value(row);
        const shown = cell ? cell(row) : sum && own !== undefined ? sum(Number(own)) : own;
        return column === 0 ? (
          <th key={title} scope="row" class="words">
            <button type="button">{shown}</button>
          </th>
        ) : (
          <td key={title} class={words ? "words" : undefined}>
            {shown}
          </td>
        );
      })}
    </tr>
  );
  const heading = ({ title, words }: Column<Row>, column: number) => {
    const now = order.value?.column === column ? order.value.descending : undefined;
    const sort = () => {
      [order.value, page.value] = [{ column, descending: now === undefined ? !words : !now }, 0];
    };
    return (
      <th
        key={title}
        scope="col"
        class={words ? "words" : undefined}
        aria-sort={now === undefined ? undefined : now ? "descending" : "ascending"}
      >
        <button type="button" onClick={sort}>
          {title}
        </button>
      </th>
    );
  };
  const turn = (pages: number) => () => {
    page.value = first / LINES_A_PAGE + pages;
  };

  return (
    <div class="data" ref={host}>
      <div class="data-tools">
        {children}
        {groupings.length > 0 && (
          <Choice
            bare
            label={t("Group by", "分组")}
            value={by.value}
            options={[...groupings.map(({ title }, place) => [place, title] as const), [-1, t("No groups", "不分组")]]}
            onChange={(place) => {
              [by.value, page.value, folding.value] = [place, 0, { but: new Set() }];
            }}
          />
        )}
        {rows.length > MOST_UNFILTERED && (
          <input
            type="text"
            aria-label={t(`Filter: ${caption}`, `筛选：${caption}`)}
            placeholder={t("Filter", "筛选")}
            value={filter.value}
            onInput={(event) => {
              [filter.value, page.value] = [event.currentTarget.value, 0];
            }}
          />
        )}
        {grouping && (
          <Button
            kind="quiet"
            onClick={() => {
              folding.value = { all: !allOpen, but: new Set() };
            }}
          >
            {allOpen ? t("Fold all", "全部收起") : t("Unfold all", "全部展开")}
          </Button>
        )}
        {lines.length > LINES_A_PAGE && (
          <span class="pages">
            <Button
              icon={ChevronLeft}
              kind="quiet"
              label={t("Earlier rows", "上一页")}
              disabled={first === 0}
              onClick={turn(-1)}
            />
            {`${first + 1}–${last} / ${lines.length}`}
            <Button
              icon={ChevronRight}
              kind="quiet"
              label={t("Later rows", "下一页")}
              disabled={last === lines.length}
              onClick={turn(1)}
            />
          </span>
        )}
      </div>
      <div class="data-rows" key={first}>
        <table aria-label={caption}>
          <thead>
            <tr>{columns.map(heading)}</tr>
          </thead>
          <tbody>
            {lines.slice(first, last).map(({ group, row }) => (row === undefined ? groupLine(group) : rowLine(row)))}
          </tbody>
          {!noTotal && (
            <tfoot>
              <tr>
                <th scope="row" colSpan={span} class="words">
                  {kept === rows
                    ? t("Total", "合计")
                    : t(`Total of the ${kept.length} rows that match`, `符合条件的 ${kept.length} 行合计`)}
                </th>
                {sums(kept)}
              </tr>
            </tfoot>
          )}
        </table>
      </div>
    </div>
  );
}
