// Numbers as they are typed.

import { both } from "./language";

/** A number that every reader takes the same way. Anything else is left to the import's reader. */
export function plainNumber(text: string): number | undefined {
  const mayBeThousands = /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) && localeDecimal() === "comma";
  return /^-?\d{1,15}(\.\d+)?$/.test(text) && !mayBeThousands ? Number(text) : undefined;
}

/** Writes a number in full. Where its point could be read as marking thousands, a zero is added. */
export function unambiguous(value: number): string {
  const text = String(value);
  return plainNumber(text) === undefined && /\.\d{3}$/.test(text) ? `${text}0` : text;
}

export const DECIMAL_MARKS = [
  ["point", both("Point: 1,234.5", "点：1,234.5")],
  ["comma", both("Comma: 1.234,5", "逗号：1.234,5")],
] as const;

/** The decimal mark of the browser's language, which the user's spreadsheet is likely to share. */
export function localeDecimal(): "point" | "comma" {
  return (0.5).toLocaleString(globalThis.navigator?.language).includes(",") ? "comma" : "point";
}
