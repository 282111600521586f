// Filters, groups and sorts the rows of a report.
import type { ComponentChildren } from "preact";

export interface Column<Row> {
  title: string;
  /** Gives the value by which a row is sorted and filtered. */
  value: (row: Row) => string | number | undefined;
  /** Gives what it is sorted by, if that is not its value. */
  rank?: Column<Row>["value"];
  /** Whether it holds words rather than figures. */
  words?: boolean;
  /** The width of the table, in rem, below which it is left out. */
  needs?: number;
  cell?: (row: Row) => ComponentChildren;
  /** Writes a sum, if the column adds up. Its cells are written in the same way. */
  sum?: (total: number) => string;
}

export interface Order {
  column: number;
  descending: boolean;
}

export interface Group<Row> {
  name: string;
  rows: Row[];
}

const collator = new Intl.Collator(undefined, { numeric: true });

export function sumOf<Row>(rows: readonly Row[], { value }: Column<Row>): number {
  return Number(rows.reduce((total, row) => total + Number(value(row) ?? 0), 0).toPrecision(13));
}

/** The rows that have every word of `filter`. Among other words, a small number stands whole, as a day does. */
export function filtered<Row>(rows: readonly Row[], columns: Column<Row>[], filter: string): readonly Row[] {
  const [wanted, wordy] = [filter.toLowerCase().split(/\s+/).filter(Boolean), columns.filter(({ words }) => words)];
  const matches = (row: Row) => {
    const text = wordy
      .map(({ value }) => value(row) ?? "")
      .join(" ")
      .toLowerCase();
    const isDay = (word: string) => wanted.length > 1 && /^\d\d?$/.test(word);
    return wanted.every((word) => (isDay(word) ? text.split(/[\s,]/) : text).includes(word));
  };
  return wanted.length === 0 ? rows : rows.filter(matches);
}

function sortedBy<Item>(
  items: readonly Item[],
  key: (item: Item) => string | number | undefined,
  descending: boolean,
): Item[] {
  const keyed = items.map((item) => [key(item), item] as const);
  keyed.sort(([a], [b]) => {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return (
      (descending ? -1 : 1) *
      (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(`${a}`, `${b}`))
    );
  });
  return keyed.map(([, item]) => item);
}

/** With no `nameOf`, all rows are one group. Sorting by a column that adds up also orders the groups by their sums. */
export function grouped<Row>(
  rows: readonly Row[],
  columns: Column<Row>[],
  order?: Order,
  nameOf?: (row: Row) => string,
): Group<Row>[] {
  const [column, byName] = [order && columns[order.column], new Map<string, Row[]>()];
  for (const row of column ? sortedBy(rows, column.rank ?? column.value, !!order?.descending) : rows) {
    const name = nameOf?.(row) ?? "";
    byName.get(name)?.push(row) ?? byName.set(name, [row]);
  }
  const groups = [...byName].map(([name, rows]) => ({ name, rows }));
  return column?.sum ? sortedBy(groups, ({ rows }) => sumOf(rows, column), !!order?.descending) : groups;
}
