import { cellValue, type Value } from "../../../instance/cells";
import type { RatedPrice } from "../../../instance/notation";
import type { AnyRecord } from "../../../instance/records";

export interface Sorting {
  field: string;
  direction: "ascending" | "descending";
}

/** e2 comes before e10. */
const { compare } = new Intl.Collator(undefined, { numeric: true });

/** A tariff goes by its fee and its first band's price. */
function sortKey(value: Value): string | number | boolean | undefined {
  if (typeof value !== "object" || value === null) return value ?? undefined;
  const { fee, tariff } = value as Partial<RatedPrice>;
  if (!Array.isArray(tariff)) return JSON.stringify(value);
  const [{ base = 0, rate = 0 } = {}] = tariff;
  return (fee ?? 0) + base + rate;
}

/** The rows in order. Blanks come last, whichever the direction, and rows that tie keep their order. */
export function sorted(rows: readonly AnyRecord[], sorting: Sorting): AnyRecord[] {
  const values = rows.map((row) => sortKey(cellValue(row, sorting.field)));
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
  return [...rows.keys()].sort((a, b) => (ranks[a] ?? 0) - (ranks[b] ?? 0)).flatMap((index) => rows[index] ?? []);
}
