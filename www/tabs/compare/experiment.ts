// Many runs, spread over workers.
import { computed, signal, untracked } from "@preact/signals";
import type { Entrant, ExperimentDesign, Options, Records, Settings, Summary, Text, Verdict } from "#pkg/antlane";
import type { Engine } from "../../engine/engine";
import { asText } from "../../instance/read";
import { readOnly } from "../../lib/signals";
import { both, tr } from "../../lib/words/language";
import { type ParameterKey, settingWords } from "../../lib/words/parameters";
import { hasFormulas, type Method, methodName, methodOf, reads } from "../../lib/words/terms";
import { instanceWorker, watchedEngine } from "../../state/engines";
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
  /** A second sweep makes a heat map with the first. */
  across?: Sweep;
}

/** An entrant with the figures of its runs so far, and its row of the table. */
export interface Standing extends Entrant {
  summary?: Summary;
  cells?: (string | number | undefined)[];
}

export interface Results {
  design: Design;
  edition: number;
  /** The settings that the Run tab showed when the experiment began. */
  under: string;
  titles: Text[];
  entrants: Standing[];
  verdicts: Verdict[];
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
/** The results are hidden once the instance changes. */
export const results = computed(() => (latest.value?.edition === edition.value ? latest.value : undefined));

const shownSettings = computed(() => JSON.stringify({ ...settingsInView.value, seed: 0 }));
export const isOutOfDate = computed(() => results.value?.under !== shownSettings.value);

let engines: Engine[] = [];

export function redesign(change: Partial<Design>): void {
  ownDesign.value = { ...design.value, ...change };
}

export const sweepsOf = ({ sweep, across }: Design): Sweep[] => (sweep ? [sweep, ...(across ? [across] : [])] : []);

/** The chosen algorithms that take part: in a sweep, those that have the parameters. */
export function taking(planned: Design): Contender[] {
  return planned.algorithms.filter((contender) => {
    const method = contender === "own" ? ownColony.value && methodOf(ownColony.value) : contender;
    return method && sweepsOf(planned).every(({ key }) => reads(method, key));
  });
}

export function nameOf({ settings }: Entrant, design: Design): string {
  const swept = sweepsOf(design).map(({ key }) => settingWords(key, settings[key]));
  return [tr(methodName(settings)), ...swept].join(", ");
}

function optionsOf(contender: Contender, { evaluations }: Design): Options {
  const now = settingsInView.peek();
  const own = hasLaterChanges.peek() && now && hasFormulas(now) ? now : undefined;
  const [given, shown] =
    contender === "own"
      ? [own ?? ownColony.peek(), own ?? ownSettings.peek()]
      : [unfitted(contender, now), optionsFor(contender, now)];
  // What was fitted stays as the Run tab shows it, unless it is to be fitted to a budget.
  return { ...(!evaluations && shown), ...given, seed: 1 };
}

const experimentOf = (planned: Design): ExperimentDesign => ({
  contenders: taking(planned).map((contender) => [contender, optionsOf(contender, planned)]),
  sweeps: sweepsOf(planned).map(({ key, values }) => ({
    option: key,
    values: values.map((value) => [String(value), { [key]: value }]),
  })),
  runs: planned.runs,
  evaluations: planned.evaluations,
  tuning: planned.tuning,
});

/** Entrants take turns, so that a cancelled experiment has some runs of each. */
const turnsOf = (entrants: Entrant[]) =>
  entrants
    .flatMap((entrant) => Array.from({ length: entrant.runs }, (_, run) => ({ entrant, run })))
    .sort((a, b) => a.run - b.run);

const optimum = () => (isYardstick.peek() ? provenOptimum.peek() : undefined);

/** Makes one of the tables that the command line writes, with the names that the page shows. */
function table(kind: "runsTable" | "standingsTable", { entrants, design }: Results): Promise<Records> {
  const named = entrants.map((one) => ({ ...one, name: nameOf(one, design) }));
  return instanceWorker.call((api) => api[kind](doc.peek().name ?? "", named, optimum()));
}

export const runsTable = (shown: Results) => table("runsTable", shown);
export const standingsTable = (shown: Results) => table("standingsTable", shown);

function judge(entrants: Entrant[], design: Design): Promise<Verdict[]> {
  const samples = entrants.map((one) => ({
    instance: "",
    contender: nameOf(one, design),
    costs: one.trials.map(({ cost }) => cost),
  }));
  return instanceWorker.call((api) => api.verdicts(samples));
}

async function summarised(all: Entrant[]): Promise<Pick<Results, "titles" | "entrants">> {
  const sorted = all.map((one) => ({ ...one, trials: one.trials.toSorted((a, b) => a.seed - b.seed) }));
  const [titles, rows] = await instanceWorker.call((api) => api.standings(sorted, optimum()));
  return { titles, entrants: sorted.map((one, at) => ({ ...one, cells: rows[at]?.[0], summary: rows[at]?.[1] })) };
}

export function cancel(): void {
  for (const engine of engines.splice(0)) engine.stop();
  ownRunning.value = false;
}

export async function start(): Promise<void> {
  cancel();
  const [planned, wanted, text, under] = [design.peek(), edition.peek(), asText(doc.peek()), shownSettings.peek()];
  const mine = Array.from({ length: Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 2) }, () =>
    watchedEngine(),
  );
  const [isLatest, stopped] = [() => engines === mine, () => mine.length === 0];
  [engines, ownRunning.value, latest.value] = [mine, true, undefined];
  dismiss("compare");
  let failed: Settings | undefined;
  let publish = async (_isLast: boolean) => {};
  try {
    await Promise.all(mine.map((engine) => engine.call((api) => api.startExperiment(text))));
    const entries = await (mine[0] ?? instanceWorker).call((api) => api.enter(experimentOf(planned)));
    let entrants = entries.map(([entrant]) => entrant);
    const tuningTurns = turnsOf(entries.flatMap(([, candidates]) => candidates));
    const total = tuningTurns.length + turnsOf(entrants).length;
    let [shownAt, done] = [0, 0];
    publish = async (isLast) => {
      shownAt = Number.POSITIVE_INFINITY;
      const [shown, count] = [await summarised(entrants), done];
      // A verdict that is watched as the runs come in invites stopping at the one that pleases.
      const verdicts = isLast ? await judge(shown.entrants, planned) : [];
      if (isLatest() && (isLast || !latest.peek()?.verdicts.length))
        latest.value = { design: planned, edition: wanted, under, ...shown, verdicts, done: count, total };
      shownAt = performance.now();
    };
    await publish(false);
    const work = (waiting: Iterable<{ entrant: Entrant; run: number }>) => async (engine: Engine) => {
      for (const { entrant, run } of waiting) {
        if (stopped()) return;
        const blame = (error: unknown) => {
          failed = entrant.settings;
          throw error;
        };
        entrant.trials.push(await engine.call((api) => api.trial(entrant.settings, run)).catch(blame));
        done++;
        if (performance.now() - shownAt > REFRESH_MILLISECONDS + total / 10) void publish(false);
      }
    };
    await Promise.all(mine.map(work(tuningTurns.values())));
    if (planned.tuning)
      entrants = await instanceWorker.call((api) => Promise.all(entries.map((entry) => api.tuned(...entry))));
    await Promise.all(mine.map(work(turnsOf(entrants).values())));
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
  void summarised(shown.entrants).then((table) => {
    if (latest.peek() === shown) latest.value = { ...shown, ...table };
  });
}

export const COMPARE_REACTIONS = [cancelOnEdit, fillInGaps];
