// The pooling that the switches try out. The instance keeps its own until that is applied.
import { batch, computed } from "@preact/signals";
import type { InstanceFile, Timetable } from "#pkg/antlane";
import { poolingDepartures, type Switch, switchPooling } from "../../instance/dispatch";
import { pooledLanes, poolingOf, summarisePooling } from "../../instance/terms";
import { worksheetPart } from "../../state/work/worksheet";
import { doc } from "../../state/work/workspace";

/** The switches that were tried, in order. */
const trials = worksheetPart<Switch>("pooling");
/** When pooled loads leave, if that was said here. Null stands for no timetable. */
const leaving = worksheetPart<Timetable | null>("leaving");

const switches = computed(() => trials.value.filter(([provider]) => poolingOf(doc.value).has(provider ?? undefined)));
export const poolingTried = computed(() => [...switches.value, ...leaving.value]);

export function withPoolingTried(own: InstanceFile): InstanceFile {
  const [timetable = poolingDepartures(own)] = leaving.value;
  return poolingTried.value.length > 0 ? switchPooling(own, switches.value, timetable ?? undefined) : own;
}

/** The instance that this tab's questions are about. */
export const docOnTrial = computed(() => withPoolingTried(doc.value));

const switched = (provider: string | undefined) =>
  switches.value.findLast(([whose]) => whose === null || whose === provider)?.[1];

/** Where the switches stand: as last switched, or else as the instance has them. */
export const poolingOnTrial = computed(() =>
  summarisePooling(pooledLanes(doc.value).map(([provider, pooled]) => [provider, switched(provider) ?? pooled])),
);

export function tryPooling(made: Switch[], timetable: Timetable | undefined): void {
  const isReplaced = ([other]: Switch) => made.some(([provider]) => provider === null || provider === other);
  batch(() => {
    trials.value = [...trials.value.filter((one) => !isReplaced(one)), ...made];
    leaving.value = timetable || poolingDepartures(doc.value) ? [timetable ?? null] : [];
  });
}

export function forgetPooling(): void {
  if (trials.value.length + leaving.value.length > 0) batch(() => ([trials.value, leaving.value] = [[], []]));
}
