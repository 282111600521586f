// Plays a dated plan against a clock.
import { computed, signal, untracked } from "@preact/signals";
import type { Trip } from "../../drawing/convoy";
import { readOnly } from "../../lib/signals";
import { tab } from "../../state/view/focus";
import { doc, origin } from "../../state/work/workspace";
import { findings } from "./inquiry";
import { chosenCase, shown, showPlan } from "./studies";

/** How long the whole plan takes to play. */
const SECONDS = 45;

const [time, running] = [signal<number | undefined>(undefined), signal(false)];
/** The clock, in the instance's own time. It is undefined while the map shows the whole plan at once. */
export const clock = readOnly(time);
export const isTicking = readOnly(running);

export const trips = computed((): Trip[] => {
  const [{ departures = [], optimised } = {}, { tasks }] = [findings.value, doc.value];
  return departures.flatMap(({ departs, arrives, ...trip }) => {
    if (departs === undefined || arrives === undefined) return [];
    const loads = trip.tasks.map((task, place) => {
      const legs = optimised?.best?.tasks[task]?.legs ?? [];
      const at = legs.findIndex(({ arc }) => arc === trip.arc);
      const before = legs[at - 1];
      const since = before ? (before.departs ?? 0) + before.time : (tasks[task]?.ready ?? 0);
      return { since, fill: trip.fills[place], isNew: !before, isLast: at === legs.length - 1 };
    });
    return { ...trip, departs, arrives, loads: loads.sort((a, b) => a.since - b.since) };
  });
});

/** The time from when the first load is ready until the last arrives. */
export const span = computed((): [number, number] | undefined => {
  const first = trips.value.reduce((least, { loads }) => Math.min(least, loads[0]?.since ?? least), Infinity);
  const last = trips.value.reduce((most, { arrives }) => Math.max(most, arrives), first);
  return first < last ? [first, last] : undefined;
});

export function setClock(to: number | undefined): void {
  if (to !== undefined && chosenCase.peek() === undefined) showPlan("after");
  [time.value, running.value] = [to, false];
}

let request = 0;

export function tickOrPause(): void {
  const [first = 0, last = 0] = span.peek() ?? [];
  const [now = last, wasRunning] = [time.peek(), running.peek()];
  setClock(now >= last && !wasRunning ? first : now);
  running.value = !wasRunning;
  const tick = (then?: number) => (moment: number) => {
    if (!running.peek()) return;
    const elapsed = Math.min(100, moment - (then ?? moment)) / 1000;
    time.value = Math.min(last, (time.peek() ?? first) + ((last - first) * elapsed) / SECONDS);
    running.value = (time.peek() ?? last) < last;
    request = requestAnimationFrame(tick(moment));
  };
  cancelAnimationFrame(request);
  request = requestAnimationFrame(tick());
}

let playedOn = origin.peek();

export function endPlayback(): void {
  const isBest = shown.value === "after" || chosenCase.value !== undefined;
  if (tab.value !== "discounts" || !isBest || playedOn !== origin.value) untracked(() => setClock(undefined));
  playedOn = origin.value;
}
