// Times as dates. An instance's dates are local, so they are held here as if in UTC, which has no summer time.
import type { InstanceFile } from "#pkg/antlane";
import { duration } from "../lib/words/figures";
import { language, t } from "../lib/words/language";
import { cached } from "./read";

export const MINUTES_A_DAY = 1440;
const WEEK = 7 * MINUTES_A_DAY;

/** The units that dates can be counted in: their minutes, the days of their week, and their spellings. */
const UNITS = [
  [1, 7, "min,mins,minute,minutes,分钟,分"],
  [60, 7, "h,hr,hrs,hour,hours,小时,时"],
  [MINUTES_A_DAY, 7, "d,day,days,天,日"],
  [MINUTES_A_DAY, 5, "working days,working day,business days,工作日"],
  [WEEK, 7, "wk,week,weeks,周"],
] as const;

const unitOf = ({ time_unit = "" }: InstanceFile) =>
  UNITS.find(([, , names]) => names.split(",").includes(time_unit.trim().toLowerCase()));

/** Nothing if the unit of time is not known. */
export function lengthOfDay(doc: InstanceFile): number | undefined {
  const [minutes] = unitOf(doc) ?? [];
  return minutes && MINUTES_A_DAY / minutes;
}

export interface Calendar {
  minutesPerUnit: number;
  daysPerWeek: number;
  /** The minutes that the clock counts from the first Monday to time 0. */
  start: number;
  dateOf(time: number): Date;
  timeOf(date: Date): number;
}

export const modulo = (value: number, period: number) => ((value % period) + period) % period;

export function localDate(text: string): Date {
  return new Date(`${text.replace(" ", "T")}${text.includes(":") ? "" : "T00:00"}Z`);
}

export const calendarOf = cached((doc: InstanceFile): Calendar | undefined => {
  const [unit, first] = [unitOf(doc), localDate(doc.start ?? "").getTime() / 60_000];
  if (!unit || Number.isNaN(first)) return undefined;
  const [minutesPerUnit, daysPerWeek] = unit;
  // 1970 began on a Thursday.
  const [monday, counted] = [first - modulo(first + 3 * MINUTES_A_DAY, WEEK), daysPerWeek * MINUTES_A_DAY];
  const countedUntil = (minute: number) =>
    Math.floor((minute - monday) / WEEK) * counted + Math.min(modulo(minute - monday, WEEK), counted);
  const start = countedUntil(first);
  return {
    ...{ minutesPerUnit, daysPerWeek, start },
    dateOf(time) {
      const minutes = Math.round(start + time * minutesPerUnit);
      return new Date(60_000 * (monday + Math.floor(minutes / counted) * WEEK + modulo(minutes, counted)));
    },
    timeOf: (date) => Number(((countedUntil(date.getTime() / 60_000) - start) / minutesPerUnit).toPrecision(14)),
  };
});

function dateAt(time: number, doc: InstanceFile): Date | undefined {
  const date = calendarOf(doc)?.dateOf(time);
  return date && date.getUTCFullYear() < 9000 ? date : undefined;
}

export const isoText = (date: Date) => date.toISOString().slice(0, 16).replace("T", " ");

/** Such as "2027-01-05 22:00", if that says the time exactly. */
export function dateText(time: number, doc: InstanceFile): string | undefined {
  const date = dateAt(time, doc);
  return date && Math.abs((calendarOf(doc)?.timeOf(date) ?? 0) - time) < 1e-9
    ? isoText(date).replace(" 00:00", "")
    : undefined;
}

const DAYS = { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" } as const;
const DAY_FORMATS = { en: new Intl.DateTimeFormat("en-GB", DAYS), zh: new Intl.DateTimeFormat("zh", DAYS) };

/** Such as "Tue 5 Jan 22:00", or with no calendar "46 h". */
export function whenWords(time: number, doc: InstanceFile): string {
  const date = dateAt(time, doc);
  if (!date) return duration(time, doc);
  const [day, clock] = [dayWords(time, doc), isoText(date).slice(11)];
  return clock === "00:00" && (lengthOfDay(doc) ?? 1) <= 1 ? day : `${day} ${clock}`;
}

/** Such as "Tue 5 Jan", or with no calendar "Day 2". */
export function dayWords(time: number, doc: InstanceFile): string {
  const [date, day] = [dateAt(time, doc), lengthOfDay(doc)];
  if (date) return DAY_FORMATS[language.value].format(date).replace(",", "");
  return day ? t(`Day ${Math.floor(time / day) + 1}`, `第 ${Math.floor(time / day) + 1} 天`) : duration(time, doc);
}

/** Who carries a leg and, in a dated plan, when. */
export function carriageWords(
  { provider, departs }: { provider?: string; departs?: number },
  doc: InstanceFile,
): string {
  return [provider, departs !== undefined && whenWords(departs, doc)].filter(Boolean).join(", ");
}
