// Keeps a worker at the tab's questions: it answers from its pool of plans at once, and then searches in short slices.
import { batch, computed, signal, untracked } from "@preact/signals";
import type { Findings, Plan } from "#pkg/antlane";
import { routesOf } from "../../drawing/picture";
import type { Asked, Progress } from "../../engine/studies";
import { asText } from "../../instance/read";
import { readOnly } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { watchedEngine } from "../../state/engines";
import { complain } from "../../state/notices";
import { offerOptimum, searched } from "../../state/plan/optimum";
import { tab } from "../../state/view/focus";
import { doc, edition, origin, solvable } from "../../state/work/workspace";
import { docOnTrial, poolingTried } from "./pooling";

const SLICE_SECONDS = 0.03;
/** The least wait, and the wait for each task: answers about many tasks take a few frames to take in. */
const MILLISECONDS_BETWEEN_LOOKS = [300, 2] as const;
/** Up to this many pairs of edge and task, a proof comes so soon that the first answer waits for it. */
const MOST_PAIRS_AWAITED = 2000;
/** Past this many pairs, the worker is ended when the tab is left, since it never gives back its memory. */
const MOST_PAIRS_KEPT = 100_000;
const MOST_PLANS_KEPT = 200;

const engine = watchedEngine();
const latest = signal<{ edition: number; question: string; findings: Findings } | undefined>(undefined);
const question = signal<string | undefined>(undefined);
const working = signal<Progress | "done" | "stopped">("done");
/** What the worker must have loaded. */
const setting = computed(() => `${edition.value} ${JSON.stringify(poolingTried.value)}`);

/** The pool outlives the worker, an edit and a switch of pooling. The worker checks each plan again. */
let pool = { origin: 0, plans: [] as readonly Plan[] };
let [loaded, learnt, running]: [string?, unknown?, object?] = [];

export const pairCount = computed(() => doc.value.edges.length * doc.value.tasks.length);
export const progress = readOnly(working);
/** The latest answers about the open instance. They may be to earlier questions. */
export const findings = computed(() => (latest.value?.edition === edition.value ? latest.value.findings : undefined));
export const areFresh = computed(() => !!findings.value && latest.value?.question === setting.value + question.value);

/** Gives the worker the instance, and what the search of the Run tab has found since it last did. */
async function brief(): Promise<void> {
  if (pool.origin !== origin.peek()) pool = { origin: origin.peek(), plans: [] };
  if (loaded !== setting.peek()) {
    [loaded, learnt] = [setting.peek(), undefined];
    const [text, plans] = [asText(docOnTrial.peek()), pool.plans];
    await engine.call((api) => api.startPlanner(text, plans));
  }
  const found = searched.peek();
  if (!found?.best || found === learnt || loaded !== setting.peek()) return;
  learnt = found;
  const plan = { routes: routesOf(found.best)?.arcs.map((route) => [...route]) ?? [] };
  const bound = poolingTried.peek().length === 0 ? found.lower_bound : undefined;
  await engine.call((api) => api.learnPlan(plan, bound));
}

async function look(mine: object, asked: string): Promise<Progress> {
  await brief();
  const [about, of, from] = [loaded, edition.peek(), origin.peek()];
  const [wanted, seconds]: [Asked, number] = [
    JSON.parse(asked),
    pairCount.peek() <= MOST_PAIRS_AWAITED ? SLICE_SECONDS : 0,
  ];
  const { findings, progress, plans } = await engine.call((api) => api.study(wanted, seconds));
  if (pool.origin === from) pool.plans = [...pool.plans, ...plans].slice(-MOST_PLANS_KEPT);
  if (running !== mine || about !== setting.peek()) return progress;
  batch(() => {
    latest.value = { edition: of, question: about + asked, findings };
    if (!wanted.terms?.length && poolingTried.peek().length === 0) offerOptimum(findings.base);
    working.value = progress;
  });
  return progress;
}

async function pursue(mine: object): Promise<void> {
  for (let asked = question.peek(); running === mine && asked !== undefined; asked = question.peek()) {
    let [done, total] = await look(mine, asked);
    const isCurrent = () => running === mine && asked === question.peek() && loaded === setting.peek();
    if (done === total && isCurrent() && (learnt === searched.peek() || !searched.peek()?.best)) return;
    const [least, each] = MILLISECONDS_BETWEEN_LOOKS;
    const until = performance.now() + Math.max(least, each * doc.peek().tasks.length);
    while (done < total && isCurrent() && performance.now() < until)
      [done, total] = await engine.call((api) => api.refine(SLICE_SECONDS));
  }
}

function dismissWorker(): void {
  [running, loaded] = [undefined, undefined];
  engine.stop();
}

/** What has been found stays on show. */
export function stop(): void {
  [running, working.value] = [undefined, "stopped"];
}

export async function resume(): Promise<void> {
  if (engine.busy && loaded !== setting.peek()) dismissWorker();
  if (running || question.peek() === undefined) return;
  const mine = {};
  [running, working.value] = [mine, [0, 1]];
  try {
    await pursue(mine);
    if (running === mine) [running, working.value] = [undefined, "done"];
  } catch (error) {
    if (running !== mine) return;
    complain("study", both("That could not be worked out.", "无法完成该计算。"), error);
    dismissWorker();
    stop();
  }
}

/** The reactions that keep `ask` answered while the tab is open. */
export function answering(ask: () => Asked): (() => void)[] {
  const asked = computed(() => (tab.value === "discounts" && solvable.value ? JSON.stringify(ask()) : undefined));
  const askAgain = () => {
    void setting.value;
    question.value = asked.value;
    untracked(() => (asked.value === undefined && pairCount.value > MOST_PAIRS_KEPT ? dismissWorker() : void resume()));
  };
  const heedOtherSearch = () => {
    if (searched.value && working.peek() === "done") untracked(resume);
  };
  return [askAgain, heedOtherSearch];
}
