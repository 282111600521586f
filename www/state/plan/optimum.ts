// The exact solver, at work on the open instance in a worker of its own.
import { computed, signal, untracked } from "@preact/signals";
import type { Appraisal } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { both } from "../../lib/words/language";
import { watchedEngine } from "../engines";
import { complain } from "../notices";
import { leavesOut } from "../run/settings";
import { doc, edition, solvable } from "../work/workspace";

const FIRST_SECONDS = 10;
export const MORE_SECONDS = 60;
const SLICE_SECONDS = 0.15;

const engine = watchedEngine(() => void search());
const answer = signal<{ edition: number; leaving: boolean; found: Appraisal } | undefined>(undefined);
let session = 0;

/** Never an answer for another instance. */
export const optimum = computed(() =>
  answer.value?.edition === edition.value && answer.value.leaving === leavesOut.value ? answer.value.found : undefined,
);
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
    for (let done = false; !done && mine === session; ) {
      const found = await engine.call((api) => api.appraise(SLICE_SECONDS));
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
