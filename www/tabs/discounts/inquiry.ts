// A question to the exact solver that is asked again whenever it changes.
import { computed, type ReadonlySignal, signal, untracked } from "@preact/signals";
import type { Remote } from "comlink";
import type { Api } from "../../engine/worker";
import { asText } from "../../instance/read";
import { choice } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { watchedEngine } from "../../state/engines";
import { complain } from "../../state/notices";
import { optimum } from "../../state/plan/optimum";
import { tab } from "../../state/view/focus";
import { edition, solvable } from "../../state/work/workspace";
import { docOnTrial, poolingTried } from "./pooling";

/** Seconds for each search. */
export const [patience, allowSeconds] = choice(2);

export interface Inquiry<Answer> {
  /** The latest answer about the open instance. It may be partial, or to an earlier question. */
  answer: ReadonlySignal<Answer | undefined>;
  /** The same, if it is to the present question. */
  fresh: ReadonlySignal<Answer | undefined>;
  state: ReadonlySignal<"busy" | "done" | "stopped">;
  cancel(): void;
  retry(): void;
  reactions: (() => void)[];
}

/** Publishes its answer, in parts if it likes. */
type Job<Question, Answer> = (api: Remote<Api>, question: Question, publish: (answer: Answer) => void) => Promise<void>;

/**
 * One job runs at a time, in one worker, so answers come in the order asked and none overwrites a newer one.
 * A new question interrupts the job, unless `queued` has it wait: a slider's small steps are quicker that way.
 */
export function inquiry<Question, Answer>(
  ask: () => Question | undefined,
  job: Job<Question, Answer>,
  queued = false,
): Inquiry<Answer> {
  const subject = computed(() => `${edition.value} ${patience.value}`);
  /** What the worker must have loaded. */
  const setting = computed(() => `${subject.value} ${JSON.stringify(poolingTried.value)}`);
  const question = computed(() => {
    const asked = tab.value === "discounts" && solvable.value ? ask() : undefined;
    return asked === undefined ? undefined : JSON.stringify([asked, poolingTried.value]);
  });
  const latest = signal<{ subject: string; question: string; answer: Answer } | undefined>(undefined);
  const state = signal<"busy" | "done" | "stopped">("done");
  const engine = watchedEngine();
  /** What the worker has loaded, the question last answered in full, and the job under way. */
  let [loaded, settled, running]: [string?, string?, object?] = [];

  const cancel = () => {
    if (!running) return;
    [running, loaded, state.value] = [undefined, undefined, "stopped"];
    engine.stop();
  };
  const pursue = async (mine: object) => {
    while (running === mine) {
      const [topic, about, asked] = [subject.peek(), setting.peek(), question.peek()];
      if (asked === undefined || settled === about + asked) return;
      const publish = (answer: Answer) => {
        if (running === mine) latest.value = { subject: topic, question: asked, answer };
      };
      const [text, known, fresh] = [asText(docOnTrial.peek()), optimum.peek()?.best, loaded !== about];
      [loaded, settled] = [about, undefined];
      await engine.call(async (api) => {
        if (fresh) await api.startPlanner(text, patience.peek(), known);
        await job(api, JSON.parse(asked)[0], publish);
      });
      if (running === mine) settled = about + asked;
    }
  };
  const retry = async () => {
    if (running && queued && loaded === setting.peek() && question.peek() !== undefined) return;
    cancel();
    const mine = {};
    [running, state.value] = [mine, "busy"];
    try {
      await pursue(mine);
      if (running === mine) [running, state.value] = [undefined, "done"];
    } catch (error) {
      if (running !== mine) return;
      complain("study", both("That could not be worked out.", "无法完成该计算。"), error);
      cancel();
    }
  };
  const askAgain = () => {
    void [subject.value, question.value];
    untracked(() => void retry());
  };
  const restElsewhere = () => {
    if (tab.value === "discounts") return;
    // A worker never gives back the memory that a large instance took.
    loaded = undefined;
    engine.stop();
  };
  const answer = computed(() => (latest.value?.subject === subject.value ? latest.value.answer : undefined));
  const fresh = computed(() => (latest.value?.question === question.value ? answer.value : undefined));
  return { answer, fresh, state, cancel, retry: () => void retry(), reactions: [askAgain, restElsewhere] };
}
