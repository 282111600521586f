// Pooling, and the departures that go with it.
import { departForPooling, type InstanceFile, type Timetable } from "#pkg/antlane";
import { refusing } from "../lib/problems";
import { cached } from "./read";
import { patched } from "./records";
import { withPooling } from "./tariffs";

/** A provider of null stands for all providers. */
export type Switch = readonly [provider: string | null, pooled: boolean];

const terms = (doc: InstanceFile) => [doc, ...(doc.providers ?? []), ...doc.edges];

/** The timetable that was given so that loads could be pooled, if any was. */
export const poolingDepartures = cached(
  (doc: InstanceFile) => terms(doc).find(({ departures }) => departures?.for_pooling)?.departures,
);

/** If some pooled lane has no timetable of its own, a daily one that would suit the loads. */
export const suggestedDepartures = cached((doc: InstanceFile): Timetable | undefined => {
  if (!terms(doc).some(({ pooled }) => pooled)) return undefined;
  const [, isWanted, daily] = refusing(() => departForPooling(doc));
  return isWanted ? daily : undefined;
});

/** Loads that have ready times can be pooled only on departures. */
export const hasReadyTimes = ({ tasks }: InstanceFile): boolean => tasks.some(({ ready }) => ready !== undefined);

/** Makes the switches. The timetable then goes to the pooled lanes that need one, and leaves all others. */
export function switchPooling(doc: InstanceFile, switches: readonly Switch[], timetable?: Timetable): InstanceFile {
  const switched = switches.reduce((now, [provider, on]) => withPooling(now, provider ?? undefined, on), doc);
  const needed = timetable ?? (hasReadyTimes(doc) ? suggestedDepartures(switched) : undefined);
  const [next] = refusing(() => departForPooling(switched, needed));
  const horizon = terms(next).some(({ departures }) => departures) ? next.horizon : undefined;
  // What is derived from the nodes and the tasks is cached by their identity.
  return patched(next, { horizon, nodes: doc.nodes, tasks: doc.tasks });
}
