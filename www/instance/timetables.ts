// A timetable as one line of text: "daily 06:00, 18:00", "Mon, Wed, Fri 22:00", or in plain times "at 6; 18 every 24".
import type { InstanceFile, Timetable } from "#pkg/antlane";
import { refusal } from "../lib/problems";
import { both, language, t } from "../lib/words/language";
import { type Calendar, calendarOf, dateText, localDate, MINUTES_A_DAY, modulo } from "./calendar";

const WEEKDAYS = { en: "Mon Tue Wed Thu Fri Sat Sun".split(" "), zh: [..."一二三四五六日"].map((day) => `周${day}`) };
const DAY = "mon|tue|wed|thu|fri|sat|sun|[周期][一二三四五六日天]";
/** More departures a week than this are shorter in plain times. */
const MOST_A_WEEK = 7 * 6;

const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 1e-6;
const clockText = (minute: number) => new Date(60_000 * minute).toISOString().slice(11, 16);
const ascending = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);

/** Nothing unless every week, from the first on, is the same. */
function weeklyText({ at, every }: Timetable, { start, minutesPerUnit, daysPerWeek }: Calendar): string | undefined {
  const [week, period] = [daysPerWeek * MINUTES_A_DAY, (every ?? 0) * minutesPerUnit];
  const firsts = at.map((time) => time * minutesPerUnit);
  if (
    ![week / period, period, start, ...firsts].every(isWhole) ||
    firsts.some((first) => first >= period) ||
    period > week
  )
    return undefined;
  if ((at.length * week) / period > MOST_A_WEEK) return undefined;
  const repeats = (first: number) =>
    Array.from({ length: Math.round(week / period) }, (_, n) => Math.round(start + first + n * period) % week);
  const [minutes, daysByTimes] = [ascending(firsts.flatMap(repeats)), new Map<string, string[]>()];
  for (const [day, name] of WEEKDAYS[language.value].entries()) {
    const times = minutes
      .filter((minute) => Math.floor(minute / MINUTES_A_DAY) === day)
      .map(clockText)
      .join(", ");
    if (times) daysByTimes.set(times, [...(daysByTimes.get(times) ?? []), name]);
  }
  const words = ([times, days]: [string, string[]]) =>
    (days.length === daysPerWeek ? t("daily", "每天") : days.join(", ")) +
    (times === "00:00" && minutesPerUnit >= MINUTES_A_DAY ? "" : ` ${times}`);
  return [...daysByTimes].map(words).join("; ");
}

export function timetableText(timetable: Timetable, doc: InstanceFile): string {
  const [{ at, every }, calendar] = [timetable, calendarOf(doc)];
  const dates = every === undefined ? at.map((time) => dateText(time, doc)) : [undefined];
  if (dates.every((date) => date !== undefined)) return dates.join("; ");
  return (
    (calendar && every && weeklyText(timetable, calendar)) ||
    `at ${at.join("; ")}${every === undefined ? "" : ` every ${every}`}`
  );
}

/** The minutes of the week that one part names, or nothing if it has any other word. */
function minutesIn(part: string, daysPerWeek: number): number[] | undefined {
  const [days, times]: [number[], number[]] = [[], []];
  const dayOf = (name: string) =>
    Math.max(
      WEEKDAYS.en.findIndex((each) => each.toLowerCase() === name),
      "一二三四五六日天".indexOf(name[1] ?? ""),
    );
  const addDays = (first: number, last: number) => {
    for (let step = 0; step <= modulo(last - first, 7); step++) days.push((first + step) % 7);
    return "";
  };
  const rest = part
    .replace(/weekdays|工作日/g, () => addDays(0, 4))
    .replace(/daily|every day|每天|每日/g, () => addDays(0, daysPerWeek - 1))
    .replace(new RegExp(`星?(${DAY})[a-z]*(?: *(?:[-–至到]|to) *星?(${DAY})[a-z]*)?`, "g"), (_, first, last = first) =>
      addDays(Math.min(6, dayOf(first)), Math.min(6, dayOf(last))),
    )
    .replace(/\b([01]?\d|2[0-3])[:：]([0-5]\d)\b/g, (_, hour, minute) => {
      times.push(60 * Number(hour) + Number(minute));
      return "";
    });
  if (!/^([\s,，、]|at|and)*$/.test(rest) || days.length + times.length === 0 || days.some((day) => day >= daysPerWeek))
    return undefined;
  if (days.length === 0) addDays(0, daysPerWeek - 1);
  return days.flatMap((day) => (times.length > 0 ? times : [0]).map((time) => day * MINUTES_A_DAY + time));
}

function weekly(parts: string[], { start, minutesPerUnit, daysPerWeek }: Calendar): Timetable | undefined {
  const [found, week] = [parts.map((part) => minutesIn(part, daysPerWeek)), daysPerWeek * MINUTES_A_DAY];
  if (found.includes(undefined)) return undefined;
  const within = (period: number) =>
    ascending(found.flatMap((minutes = []) => minutes.map((minute) => modulo(minute - start, period))));
  const period = within(MINUTES_A_DAY).length * daysPerWeek === within(week).length ? MINUTES_A_DAY : week;
  const inUnits = (minutes: number) => Number((minutes / minutesPerUnit).toPrecision(14));
  return { at: within(period).map(inUnits), every: inUnits(period) };
}

/** Throws if the text is in none of those forms, nor a list of dates. */
export function parseTimetable(typed: string, doc: InstanceFile): Timetable {
  const [text, calendar] = [typed.trim().toLowerCase(), calendarOf(doc)];
  const [, list = "", every] = text.match(/^(?:at )?([\d.e+; -]+?)(?: *every *([\d.e+-]+))?$/) ?? [];
  const numbers = list.split(";").map((word) => (word.trim() ? Number(word) : Number.NaN));
  if ([...numbers, Number(every ?? 0)].every(Number.isFinite))
    return { at: numbers, ...(every !== undefined && { every: Number(every) }) };
  const parts = text.split(/[;；]/).map((part) => part.trim());
  const dates = parts.map((part) =>
    /^\d{4}-\d\d-\d\d( \d\d:\d\d)?$/.test(part) ? (calendar?.timeOf(localDate(part)) ?? Number.NaN) : Number.NaN,
  );
  const timetable = dates.every(Number.isFinite) ? { at: dates } : calendar && weekly(parts, calendar);
  if (timetable) return timetable;
  throw refusal(
    both(`"${typed}" cannot be read as a timetable.`, `无法将“${typed}”读作时刻表。`),
    calendar
      ? both(
          "Write daily 18:00, or Mon, Wed, Fri 22:00, or a date such as 2027-01-05 22:00.",
          "请写成“每天 18:00”、“周一、周三 22:00”，或 2027-01-05 22:00 这样的日期。",
        )
      : both(
          "Write at 6; 18 every 24. For weekdays, first set the start and a time unit such as h.",
          "请写成 at 6; 18 every 24。若要按星期填写，请先设置开始时间和时间单位（如 小时）。",
        ),
  );
}
