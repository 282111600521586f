// Numbers as they are typed.
import { refusal } from "../problems";
import { both } from "./language";

/** Reads a typed number; blank is undefined. 12,5 is taken, but 1,500 could mean either of two numbers. */
export function parseNumber(typed: string): number | undefined {
  const text = typed
    .normalize("NFKC")
    .trim()
    .replace("−", "-")
    .replace(/^([+-]?\d+),(?!\d{3}$)(?=\d+$)/, "$1.");
  if (text === "") return undefined;
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw refusal(
    both(`"${typed}" is not a number.`, `“${typed}”不是数字。`),
    both("Enter one such as 1250 or 12.5.", "请输入如 1250 或 12.5 的数字。"),
  );
}

export function requireNumber(text: string): number {
  const value = parseNumber(text);
  if (value === undefined)
    throw refusal(both("This cannot be blank.", "此项不能为空。"), both("Enter a number.", "请输入数字。"));
  return value;
}

export const DECIMAL_MARKS = [
  ["point", both("Point: 1,234.5", "点：1,234.5")],
  ["comma", both("Comma: 1.234,5", "逗号：1.234,5")],
] as const;

/** The decimal mark of the browser's language, which the user's spreadsheet is likely to share. */
export function decimalHabit(): "point" | "comma" {
  return (0.5).toLocaleString(navigator.language).includes(",") ? "comma" : "point";
}
