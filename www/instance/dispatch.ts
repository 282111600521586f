// Whether an instance has dates, and giving it its first timetables.
import type { Edge, InstanceFile } from "#pkg/antlane";
import { calendarOf, lengthOfDay } from "./calendar";
import { withFields } from "./cells";
import { figureFor, indexById } from "./read";
import { timetableOf } from "./terms";

const DAYS_WITH_NO_DEADLINE = 28;
/** If the unit of time is not known, it is taken to be hours. */
const HOURS_A_DAY = 24;

function nextMonday(): string {
  const day = new Date();
  return new Date(Date.UTC(day.getFullYear(), day.getMonth(), day.getDate() + 7 - ((day.getDay() + 6) % 7)))
    .toISOString()
    .slice(0, 16);
}

/**
 * Has the providers of the lanes with a tariff and no timetable leave once a day, when the day's last load can.
 * `checked` is an instance with the same edges, whose terms are known.
 */
export function withDailyDepartures(
  doc: InstanceFile,
  checked: InstanceFile,
  isWanted: (edge: Edge) => boolean,
): InstanceFile {
  const lanes = checked.edges.filter((edge) => edge.tariff && !timetableOf(checked, edge) && isWanted(edge));
  if (lanes.length === 0) return doc;
  const every = lengthOfDay(doc) ?? HOURS_A_DAY;
  const setsOut = doc.tasks.map(
    ({ id, from, ready = 0 }) => ready + (figureFor(doc.nodes[indexById(doc.nodes).get(from) ?? -1]?.time, id) ?? 0),
  );
  const departures = { at: [Number(Math.max(0, ...setsOut.map((time) => time % every)).toPrecision(12))], every };
  const unnamed = new Set(lanes.filter(({ provider }) => provider === undefined).map(({ id }) => id));
  const ends = doc.tasks.map(({ ready = 0, deadline = DAYS_WITH_NO_DEADLINE * every }) => ready + deadline);
  const dated = {
    ...doc,
    ...(!calendarOf(doc) && lengthOfDay(doc) && { start: nextMonday() }),
    ...(doc.horizon === undefined &&
      doc.tasks.some(({ deadline }) => deadline === undefined) && { horizon: Math.max(...ends) }),
    edges: doc.edges.map((edge) => (unnamed.has(edge.id) ? { ...edge, departures } : edge)),
  };
  return [...new Set(lanes.flatMap(({ provider }) => provider ?? []))].reduce(
    (now, id) => withFields(now, "providers", id, { departures }),
    dated,
  );
}

/** Loads that have ready times can be pooled only on departures. */
export function fitForPooling(doc: InstanceFile, checked: InstanceFile, provider: string | undefined): InstanceFile {
  const isDated = doc.tasks.some(({ ready }) => ready !== undefined);
  return isDated
    ? withDailyDepartures(doc, checked, (edge) => provider === undefined || edge.provider === provider)
    : doc;
}
