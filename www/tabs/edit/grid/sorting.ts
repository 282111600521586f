import { cellValue } from "../../../instance/cells";
import type { AnyRecord } from "../../../instance/records";

export interface Sorting {
  field: string;
  direction: "ascending" | "descending";
}

/** e2 comes before e10. */
const { compare } = new Intl.Collator(undefined, { numeric: true });

/** The rows' indices in order. Blanks come last, whichever the direction. */
export function sortedRows(rows: readonly AnyRecord[], sorting: Sorting | undefined): number[] {
  if (!sorting) return [...rows.keys()];
  const values = rows.map((row) => cellValue(row, sorting.field) ?? undefined);
  // Each different name is collated once, since that is the slow part.
  const names = new Map(
    [...new Set(values.filter((value) => typeof value === "string"))].sort(compare).map((name, rank) => [name, rank]),
  );
  const sign = sorting.direction === "ascending" ? 1 : -1;
  const ranks = values.map((value) =>
    value === undefined
      ? Number.MAX_VALUE
      : sign * (typeof value === "string" ? (names.get(value) ?? 0) : Number(value)),
  );
  return [...rows.keys()].sort((a, b) => (ranks[a] ?? 0) - (ranks[b] ?? 0));
}
