// Figures rounded for reading.
import type { InstanceFile, Layer } from "#pkg/antlane";
import { MOST_TASKS_AS_LINES } from "../palette";
import { counted } from "./language";

export const NONE = "–";

const plain = new Intl.NumberFormat("en", { maximumFractionDigits: 2, useGrouping: "min2" });
const small = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const short = new Intl.NumberFormat("en", { maximumSignificantDigits: 4, notation: "compact" });

export function num(value: number | null | undefined): string {
  if (value === undefined || value === null || Number.isNaN(value)) return NONE;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(2).replace("e+", "e");
  return (size < 1 ? small : plain).format(value + 0);
}

/** Writes a figure briefly, for an axis where room is short. */
export function brief(value: number): string {
  return Math.abs(value) >= 1e4 && Math.abs(value) < 1e15 ? short.format(value) : num(value);
}

export function percent(share: number | undefined, digits = 0, sign = "%"): string {
  if (share === undefined || !Number.isFinite(share)) return NONE;
  const least = 10 ** -digits;
  const shown = share * 100;
  if (shown > 1e-9 && shown < least / 2) return `<${least.toFixed(digits)}${sign}`;
  return `${Number(shown.toFixed(digits))}${sign}`;
}

/** e to the power `log`, which may lie far outside the range of a number. */
export function fromLog(log: number, digits = 3): string {
  if (!Number.isFinite(log)) return log < 0 ? "0" : NONE;
  const decades = log / Math.LN10;
  if (decades > -3 && decades < 5) return String(Number(Math.exp(log).toPrecision(digits)));
  const exponent = Math.floor(decades + 1e-3);
  return `${(10 ** (decades - exponent)).toFixed(digits - 1)}e${exponent}`;
}

export type Units = Pick<InstanceFile, "currency" | "time_unit" | "tasks">;

const CENTS = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
const [inCents, inWholes] = [CENTS, { maximumFractionDigits: 0 }].map((digits) => new Intl.NumberFormat("en", digits));

/** Money without its sign of currency. A teaching example's whole amounts need no cents, and its bare costs are plain figures. */
export function amount(value: number | null | undefined, { currency, tasks }: Units): string {
  const [size, isSmall] = [Math.abs(value ?? Number.NaN), tasks.length <= MOST_TASKS_AS_LINES];
  if ((isSmall && !currency) || !(size < 1e15)) return num(value);
  return (isSmall && Number.isInteger(size) ? inWholes : inCents)?.format(size < 0.005 ? 0 : (value ?? 0)) ?? NONE;
}

/** A sign goes before the figure and a word after it: ¥120, but 120 EUR. */
export function currencyAround({ currency = "" }: Units): [string, string] {
  if (!currency) return ["", ""];
  return /\p{Sc}$/u.test(currency) ? [currency, ""] : ["", `\u00a0${currency}`];
}

export function money(value: number | null | undefined, units: Units): string {
  if (value === undefined || value === null) return NONE;
  const [before, after] = currencyAround(units);
  const size = amount(Math.abs(value), units);
  return `${value < 0 && /[1-9]/.test(size) ? "−" : ""}${before}${size}${after}`;
}

export function weight(value: number, { demand_unit }: Pick<InstanceFile, "demand_unit">): string {
  return demand_unit ? `${num(value)}\u00a0${demand_unit}` : num(value);
}

export function duration(value: number | undefined, { time_unit }: Units): string {
  return value !== undefined && time_unit ? `${num(value)}\u00a0${time_unit}` : num(value);
}

/** A column or axis title with its unit. */
export function titled(title: string, unit: string | undefined): string {
  return unit ? `${title} (${unit})` : title;
}

export function layerFigure(layer: Layer, value: number, digits = 3): string {
  if (Number.isNaN(value)) return NONE;
  return layer === "pheromone" ? fromLog(value, digits) : layer === "probability" ? percent(value, 1) : num(value);
}

/** A range that is rounded outward, so that it still holds what it held. */
export function rangeWords([least, most]: readonly [number, number], units: Units): string {
  const outward = (value: number, round: (scaled: number) => number) =>
    amount(value < 1 ? value : round(value * 100) / 100, units);
  return `${outward(least, (scaled) => Math.floor(scaled + 1e-6))}–${outward(most, (scaled) => Math.ceil(scaled - 1e-6))}`;
}

/** Joins the parts that are present with middle dots. */
export function dotted(...parts: (string | 0 | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

export function sizeWords(nodes: number, edges: number, tasks: number): string {
  return dotted(counted(nodes, "node", "个节点"), counted(edges, "edge", "条边"), counted(tasks, "task", "个任务"));
}

/** Says how large an instance is, in a planner's words. */
export function freightWords({ nodes, edges, tasks }: InstanceFile): string {
  return dotted(
    counted(nodes.length, "place", "个地点"),
    counted(edges.length, "lane", "条线路"),
    counted(tasks.length, "load", "批货物"),
  );
}

/** Whole percentages that add up to 100: those that lose most by rounding down are rounded up. */
export function wholeShares(counts: readonly number[]): string[] {
  const total = counts.reduce((a, b) => a + b, 0) || 1;
  const exact = counts.map((count) => (100 * count) / total);
  const spare = Math.round(exact.reduce((sum, share) => sum + (share % 1), 0));
  const raised = [...exact.keys()].sort((a, b) => ((exact[b] ?? 0) % 1) - ((exact[a] ?? 0) % 1)).slice(0, spare);
  return exact.map((share, place) => `${Math.floor(share) + Number(raised.includes(place))}%`);
}
