// Many runs, spread over workers.
import { computed, signal, untracked } from "@preact/signals";
import type { Comparison, Options, Records, Settings, Summary, Trial } from "#pkg/antlane";
import type { Engine } from "../../engine/engine";
import { asText } from "../../instance/read";
import { readOnly } from "../../lib/signals";
import { both, tr } from "../../lib/words/language";
import { type ParameterKey, SEARCHES, settingWords } from "../../lib/words/parameters";
import { hasFormulas, type Method, methodName, methodOf, reads } from "../../lib/words/terms";
import { studyEngine, studyWorker } from "../../state/engines";
import { complain, dismiss } from "../../state/notices";
import { provenOptimum } from "../../state/plan/optimum";
import { isYardstick } from "../../state/run/hindsight";
import { optionsFor, ownColony, ownSettings, unfitted } from "../../state/run/settings";
import { hasLaterChanges, settingsInView } from "../../state/run/steering";
import { doc, edition } from "../../state/work/workspace";

/** A parameter to vary, and its values. */
export interface Sweep {
  key: ParameterKey;
  values: number[];
}

/** An algorithm as it is built in, or the colony of the user's formulas. */
export type Contender = Method | "own";

export interface Design {
  algorithms: Contender[];
  runs: number;
  /** The plans that each may price in a run, if that is to be the same for all. */
  evaluations?: number;
  /** How many settings each may try first, on other seeds. */
  tuning?: number;
  sweep?: Sweep;
  /** With a second, the two make a heat map. */
  across?: Sweep;
}

/** One algorithm under one set of settings. */
export interface Entrant {
  contender: Contender;
  settings: Settings;
  trials: Trial[];
  summary?: Summary;
}

export interface Results {
  design: Design;
  edition: number;
  /** What the Run tab showed. */
  under: string;
  entrants: Entrant[];
  verdicts: Comparison[];
  done: number;
  total: number;
}

const MOST_WORKERS = 8;
const REFRESH_MILLISECONDS = 200;

const ownDesign = signal<Design>({ algorithms: ["ga", "aco", "daco", "mmas", "own"], runs: 20 });
export const design = readOnly(ownDesign);
const ownRunning = signal(false);
export const running = readOnly(ownRunning);
const latest = signal<Results | undefined>(undefined);
/** Never those of another instance. */
export const results = computed(() => (latest.value?.edition === edition.value ? latest.value : undefined));

const shownSettings = computed(() => JSON.stringify({ ...settingsInView.value, seed: 0 }));
export const isOutOfDate = computed(() => results.value?.under !== shownSettings.value);

let engines: Engine<"study">[] = [];

export function redesign(change: Partial<Design>): void {
  ownDesign.value = { ...design.value, ...change };
}

export const sweepsOf = ({ sweep, across }: Design): Sweep[] => (sweep ? [sweep, ...(across ? [across] : [])] : []);

/** The chosen algorithms that take part: in a sweep, those that have the parameters. */
export function taking(planned: Design): Contender[] {
  const has = (method: Method, { key }: Sweep) => reads(method, key);
  return planned.algorithms.filter((contender) => {
    const method = contender === "own" ? ownColony.value && methodOf(ownColony.value) : contender;
    return method && sweepsOf(planned).every((sweep) => has(method, sweep));
  });
}

export function nameOf({ settings }: Entrant, design: Design): string {
  const swept = sweepsOf(design).map(({ key }) => settingWords(key, settings[key]));
  return [tr(methodName(settings)), ...swept].join(", ");
}

async function enter(planned: Design, engine: Engine<"study">): Promise<Entrant[]> {
  const entrant = async (contender: Contender, swept: Options): Promise<Entrant> => {
    const now = settingsInView.peek();
    const own = hasLaterChanges.peek() && now && hasFormulas(now) ? now : undefined;
    const options = {
      ...(contender === "own" ? (own ?? ownColony.peek()) : unfitted(contender, now)),
      seed: 1,
      ...swept,
    };
    // What was fitted stays as the Run tab shows it, unless it is to be fitted to a budget.
    const shown = planned.evaluations
      ? {}
      : contender === "own"
        ? (own ?? ownSettings.peek())
        : optionsFor(contender, now);
    const settings = await engine.call((api) => api.experimentSettings({ ...shown, ...options }, planned.evaluations));
    return { contender, settings, trials: [] };
  };
  const cells = sweepsOf(planned).reduce<Options[]>(
    (all, { key, values }) => all.flatMap((cell) => values.map((value) => ({ ...cell, [key]: value }))),
    [{}],
  );
  return Promise.all(taking(planned).flatMap((contender) => cells.map((cell) => entrant(contender, cell))));
}

/** One run that is to be made, and where its result goes. */
type Turn = [settings: Settings, run: number, trials: Trial[]];

/** Every entrant's candidates for tuning, and what takes the best of each once they have been run. */
async function tune(entrants: Entrant[], planned: Design): Promise<[Turn[], () => Promise<unknown>]> {
  const [fixed, { tuning = 0 }] = [sweepsOf(planned).map(({ key }) => key), planned];
  const prepare = async (entrant: Entrant) => {
    const [candidates, runs] = await studyWorker.call((api) => api.tuningCandidates(entrant.settings, tuning, fixed));
    const trials = candidates.map((): Trial[] => []);
    const turns = candidates.flatMap((settings, place) =>
      Array.from({ length: runs }, (_, run): Turn => [settings, run, trials[place] ?? []]),
    );
    const choose = async () => {
      const ordered = trials.map((some) => some.toSorted((a, b) => a.seed - b.seed));
      entrant.settings = await studyWorker.call((api) => api.tuned(entrant.settings, fixed, ordered));
    };
    return { turns, choose };
  };
  const all = await Promise.all(
    entrants.filter(({ settings }) => tuning && !SEARCHES.includes(settings.algorithm)).map(prepare),
  );
  return [all.flatMap(({ turns }) => turns), () => Promise.all(all.map(({ choose }) => choose()))];
}

/** The rows that the command line writes. */
export function runsTable({ entrants, design }: Results): Promise<Records> {
  const contenders = entrants.map((one): [string, Options, Trial[]] => [nameOf(one, design), one.settings, one.trials]);
  const [name, optimum] = [doc.peek().name ?? "", isYardstick.peek() ? provenOptimum.peek() : undefined];
  return studyWorker.call((api) => api.runsTable(name, contenders, optimum));
}

function judge(entrants: Entrant[], design: Design): Promise<Comparison[]> {
  const samples = entrants.map((one) => ({
    instance: "",
    contender: nameOf(one, design),
    costs: one.trials.map(({ cost }) => cost),
  }));
  return studyWorker.call((api) => api.verdicts(samples));
}

async function summarised(entrants: Entrant[]): Promise<Entrant[]> {
  const optimum = isYardstick.peek() ? provenOptimum.peek() : undefined;
  return Promise.all(
    entrants.map(async (entrant) => {
      const trials = entrant.trials.toSorted((a, b) => a.seed - b.seed);
      return {
        ...entrant,
        trials,
        summary: await studyWorker.call((api) => api.summarise(entrant.settings.algorithm, trials, optimum)),
      };
    }),
  );
}

export function cancel(): void {
  for (const engine of engines.splice(0)) engine.stop();
  ownRunning.value = false;
}

export async function start(): Promise<void> {
  cancel();
  const [planned, wanted, text, under] = [design.peek(), edition.peek(), asText(doc.peek()), shownSettings.peek()];
  const mine = Array.from({ length: Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 2) }, () => studyEngine());
  const [isLatest, stopped] = [() => engines === mine, () => mine.length === 0];
  [engines, ownRunning.value, latest.value] = [mine, true, undefined];
  dismiss("compare");
  let failed: Settings | undefined;
  let publish = async (_isLast: boolean) => {};
  try {
    await Promise.all(mine.map((engine) => engine.call((api) => api.startExperiment(text))));
    const entrants = await enter(planned, mine[0] ?? studyWorker);
    const [tuningTurns, takeTheBest] = await tune(entrants, planned);
    // Entrants take turns, so that a cancelled experiment has some runs of each.
    const turns = () =>
      Array.from({ length: planned.runs }, (_, run) =>
        entrants
          .filter(({ settings }) => run === 0 || !SEARCHES.includes(settings.algorithm))
          .map(({ settings, trials }): Turn => [settings, run, trials]),
      ).flat();
    const total = tuningTurns.length + turns().length;
    let [shownAt, done] = [0, 0];
    publish = async (isLast) => {
      shownAt = Number.POSITIVE_INFINITY;
      const [shown, count] = [await summarised(entrants), done];
      // A verdict that is watched as the runs come in invites stopping at the one that pleases.
      const verdicts = isLast ? await judge(shown, planned) : [];
      if (isLatest() && (isLast || !latest.peek()?.verdicts.length))
        latest.value = { design: planned, edition: wanted, under, entrants: shown, verdicts, done: count, total };
      shownAt = performance.now();
    };
    await publish(false);
    const work = (waiting: Iterable<Turn>) => async (engine: Engine<"study">) => {
      for (const [settings, run, trials] of waiting) {
        if (stopped()) return;
        const blame = (error: unknown) => {
          failed = settings;
          throw error;
        };
        trials.push(await engine.call((api) => api.trial(settings, run)).catch(blame));
        done++;
        if (performance.now() - shownAt > REFRESH_MILLISECONDS + total / 10) void publish(false);
      }
    };
    await Promise.all(mine.map(work(tuningTurns.values())));
    await takeTheBest();
    await Promise.all(mine.map(work(turns().values())));
  } catch (error) {
    if (!stopped()) {
      const { en, zh } = failed ? methodName(failed) : both("The experiment", "实验");
      complain("compare", both(`${en} stopped, so there is no verdict.`, `${zh}已中止，因此没有结论。`), error);
      latest.value = undefined;
      return cancel();
    }
  }
  await publish(true);
  if (isLatest()) cancel();
}

function cancelOnEdit(): void {
  void edition.value;
  untracked(cancel);
}

// The gaps are filled in if the optimum is proven only after the runs.
function fillInGaps(): void {
  const shown = provenOptimum.value !== undefined && !running.value && results.peek();
  if (!shown) return;
  void summarised(shown.entrants).then((entrants) => {
    if (latest.peek() === shown) latest.value = { ...shown, entrants };
  });
}

export const COMPARE_REACTIONS = [cancelOnEdit, fillInGaps];
