// The exact solver, at work on the open instance in a worker of its own.
import { computed, signal, untracked } from "@preact/signals";
import type { Appraisal } from "#pkg/antlane";
import { asText, carrySameTasks } from "../../instance/read";
import { both } from "../../lib/words/language";
import { watchedEngine } from "../engines";
import { complain } from "../notices";
import { leavesOut } from "../run/settings";
import { doc, edition, solvable } from "../work/workspace";

const FIRST_SECONDS = 10;
export const MORE_SECONDS = 60;
const SLICE_SECONDS = 0.15;
/** A plan of many tasks takes a frame or more to take in, so the slices grow to this for each task. */
const [SECONDS_PER_TASK, LONGEST_SLICE_SECONDS] = [0.002, 2];

const engine = watchedEngine(() => void search());
const answer = signal<{ edition: number; leaving: boolean; found: Appraisal } | undefined>(undefined);
let session = 0;

/** What the planner's studies have found for the same instance. */
const offered = signal<{ edition: number; found: Appraisal } | undefined>(undefined);

/** What this search has found for the open instance. */
export const searched = computed(() =>
  answer.value?.edition === edition.value && answer.value.leaving === leavesOut.value ? answer.value.found : undefined,
);

/** The better plan and the better bound of the two, so that every tab shows one figure. */
export const optimum = computed(() => {
  const [own, other] = [searched.value, offered.value?.edition === edition.value ? offered.value.found : undefined];
  if (!own?.best || !other?.best || own.status === "optimal" || !carrySameTasks(own.best, other.best)) return own;
  if (other.status === "optimal") return { ...other, seconds: own.seconds };
  const lower_bound = own.lower_bound && Math.max(own.lower_bound, other.lower_bound ?? 0);
  return { ...own, lower_bound, best: other.best.cost < own.best.cost ? other.best : own.best };
});

export function offerOptimum(found: Appraisal): void {
  offered.value = { edition: edition.peek(), found };
}

export const provenOptimum = computed(() =>
  optimum.value?.status === "optimal" ? optimum.value.best?.cost : undefined,
);

/** The least and the most that the optimum can be. They are equal once it is proven. */
export function rangeOf(found: Appraisal | undefined): readonly [number, number] | undefined {
  return found?.best && [found.lower_bound ?? 0, found.best.cost];
}

export const optimumRange = computed(() => rangeOf(optimum.value));

async function search(moreSeconds?: number): Promise<void> {
  const [mine, wanted, text] = [++session, edition.peek(), solvable.peek() && asText(doc.peek())];
  const leaving = leavesOut.peek();
  if (engine.busy && !moreSeconds) engine.stop();
  try {
    if (!text) return;
    const spent = optimum.peek()?.seconds ?? 0;
    await engine.call((api) =>
      moreSeconds ? api.limitExact(spent + moreSeconds) : api.startExact(text, FIRST_SECONDS, leaving),
    );
    const longest = Math.min(
      LONGEST_SLICE_SECONDS,
      Math.max(SLICE_SECONDS, SECONDS_PER_TASK * doc.peek().tasks.length),
    );
    for (let [done, slice] = [false, SLICE_SECONDS]; !done && mine === session; slice = Math.min(longest, 2 * slice)) {
      const found = await engine.call((api) => api.appraise(slice));
      if (mine === session) answer.value = { edition: wanted, leaving, found };
      done = found.done;
    }
  } catch (error) {
    if (mine === session) complain("optimum", both("The optimum cannot be found.", "无法求出最优值。"), error);
  }
}

export function searchLonger(): void {
  void search(MORE_SECONDS);
}

/** The slice under way is left to end, so that the search can be taken up again. */
export function stopSearching(): void {
  session++;
  const now = answer.peek();
  if (now) answer.value = { ...now, found: { ...now.found, done: true } };
}

export function seekOptimum(): void {
  void [edition.value, solvable.value, leavesOut.value];
  untracked(() => void search());
}
