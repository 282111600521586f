// Times and timetables as text. Rust works out every date, and is not called for an instance that has none.
import { type InstanceFile, momentAt, readTimetable, type Timetable, timeAt, writeTimetable } from "#pkg/antlane";
import { refusing } from "../lib/problems";
import { duration } from "../lib/words/figures";
import { language, t, tr } from "../lib/words/language";
import { indexById } from "./read";
import { lengthOfDay } from "./terms";

type Dated = Pick<InstanceFile, "start" | "time_unit">;

export const momentOf = (time: number, { start, time_unit = "" }: Dated) =>
  start ? momentAt(time, start, time_unit) : undefined;

export const hasCalendar = (doc: Dated): boolean => momentOf(0, doc) !== undefined;

/** Such as "2027-01-05 22:00", if that says the time exactly. */
export const dateText = (time: number, doc: Dated): string | undefined => momentOf(time, doc)?.[2];

export const timeOfDate = (date: string, { start = "", time_unit = "" }: Dated): number =>
  refusing(() => timeAt(date, start, time_unit));

export const timetableText = (timetable: Timetable, { start = "", time_unit = "" }: Dated): string =>
  tr(writeTimetable(timetable, start, time_unit));

export const parseTimetable = (text: string, { start = "", time_unit = "" }: Dated): Timetable =>
  refusing(() => readTimetable(text, start, time_unit));

// A day with no time is read as UTC, so it must be shown in UTC too.
const DAYS = { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" } as const;
const DAY_FORMATS = { en: new Intl.DateTimeFormat("en-GB", DAYS), zh: new Intl.DateTimeFormat("zh", DAYS) };
const dayName = (day: string) => DAY_FORMATS[language.value].format(new Date(day)).replace(",", "");

export const localMoment = (time: number, doc: InstanceFile, place = "") =>
  momentOf(time + (doc.nodes[indexById(doc.nodes).get(place) ?? -1]?.offset ?? 0), doc) ?? [];

/** Such as "Tue 5 Jan 22:00", in the place's local time, or with no calendar "46 h". */
export function whenWords(time: number, doc: InstanceFile, place?: string): string {
  const [day, clock] = localMoment(time, doc, place);
  return day ? dayName(day) + (clock ? ` ${clock}` : "") : duration(time, doc);
}

/** Such as "Tue 5 Jan", or with no calendar "Day 2". */
export function dayWords(time: number, doc: InstanceFile, place?: string): string {
  const [[date], day] = [localMoment(time, doc, place), lengthOfDay(doc)];
  if (date) return dayName(date);
  return day ? t(`Day ${Math.floor(time / day) + 1}`, `第 ${Math.floor(time / day) + 1} 天`) : duration(time, doc);
}

/** Who carries a leg and, in a dated plan, when. */
export function carriageWords(
  { provider, departs, from }: { provider?: string; departs?: number; from?: string },
  doc: InstanceFile,
): string {
  return [provider, departs !== undefined && whenWords(departs, doc, from)].filter(Boolean).join(", ");
}
