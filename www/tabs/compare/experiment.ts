// Many runs, spread over workers.
import { computed, signal, untracked } from "@preact/signals";
import type { Options, Settings, Summary, Trial } from "#pkg/antlane";
import type { Engine } from "../../engine/engine";
import { asText } from "../../instance/read";
import { readOnly } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { type ParameterKey, SEARCHES } from "../../lib/words/parameters";
import { type Method, reads } from "../../lib/words/terms";
import { instanceWorker, watchedEngine } from "../../state/engines";
import { complain, dismiss } from "../../state/notices";
import { provenOptimum } from "../../state/plan/optimum";
import { isYardstick } from "../../state/run/hindsight";
import { optionsFor, resolve } from "../../state/run/settings";
import { doc, edition } from "../../state/work/workspace";

/** A parameter to vary, and its values. */
export interface Sweep {
  key: ParameterKey;
  values: number[];
}

export interface Design {
  algorithms: Method[];
  runs: number;
  /** The plans that each may price in a run, if that is to be the same for all. */
  evaluations?: number;
  sweep?: Sweep;
  /** With a second, the two make a heat map. */
  across?: Sweep;
}

/** One algorithm under one set of settings. */
export interface Entrant {
  settings: Settings;
  trials: Trial[];
  summary?: Summary;
}

export interface Results {
  design: Design;
  edition: number;
  entrants: Entrant[];
  done: number;
  total: number;
}

const MOST_WORKERS = 8;
const REFRESH_MILLISECONDS = 200;

const ownDesign = signal<Design>({ algorithms: ["ga", "aco", "daco", "mmas"], runs: 20 });
export const design = readOnly(ownDesign);
const ownRunning = signal(false);
export const running = readOnly(ownRunning);
const latest = signal<Results | undefined>(undefined);
/** Never those of another instance. */
export const results = computed(() => (latest.value?.edition === edition.value ? latest.value : undefined));

let engines: Engine[] = [];

export function redesign(change: Partial<Design>): void {
  ownDesign.value = { ...design.value, ...change };
}

export const sweepsOf = ({ sweep, across }: Design): Sweep[] => (sweep ? [sweep, ...(across ? [across] : [])] : []);

/** The chosen algorithms that take part: in a sweep, those that have the parameters. */
export function taking(planned: Design): Method[] {
  const has = (method: Method, { key }: Sweep) => reads(method, key);
  return planned.algorithms.filter((method) => sweepsOf(planned).every((sweep) => has(method, sweep)));
}

async function enter(planned: Design): Promise<Entrant[]> {
  const entrant = async (method: Method, swept: Options): Promise<Entrant> => {
    const settings = await resolve({ ...optionsFor(method), seed: 1, ...swept });
    const iterations = planned.evaluations && Math.max(1, Math.floor(planned.evaluations / settings.ants));
    return { settings: iterations ? await resolve({ ...settings, iterations }) : settings, trials: [] };
  };
  const cells = sweepsOf(planned).reduce<Options[]>(
    (all, { key, values }) => all.flatMap((cell) => values.map((value) => ({ ...cell, [key]: value }))),
    [{}],
  );
  return Promise.all(taking(planned).flatMap((method) => cells.map((cell) => entrant(method, cell))));
}

async function summarised(entrants: Entrant[]): Promise<Entrant[]> {
  const optimum = isYardstick.peek() ? provenOptimum.peek() : undefined;
  return Promise.all(
    entrants.map(async (entrant) => {
      const trials = entrant.trials.toSorted((a, b) => a.seed - b.seed);
      return {
        ...entrant,
        trials,
        summary: await instanceWorker.call((api) => api.summarise(entrant.settings.algorithm, trials, optimum)),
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
  const [planned, wanted, text] = [design.peek(), edition.peek(), asText(doc.peek())];
  const mine = Array.from({ length: Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 2) }, () =>
    watchedEngine(),
  );
  const [isLatest, stopped] = [() => engines === mine, () => mine.length === 0];
  [engines, ownRunning.value, latest.value] = [mine, true, undefined];
  dismiss("compare");
  let publish = async () => {};
  try {
    const entrants = await enter(planned);
    // Entrants take turns, so that a cancelled experiment has some runs of each.
    const turns = Array.from({ length: planned.runs }, (_, run) =>
      entrants
        .filter(({ settings }) => run === 0 || !SEARCHES.includes(settings.algorithm))
        .map((entrant) => ({ entrant, run })),
    ).flat();
    const waiting = turns.values();
    let shownAt = 0;
    publish = async () => {
      shownAt = Number.POSITIVE_INFINITY;
      const shown = await summarised(entrants);
      const done = shown.reduce((sum, { trials }) => sum + trials.length, 0);
      if (isLatest()) latest.value = { design: planned, edition: wanted, entrants: shown, done, total: turns.length };
      shownAt = performance.now();
    };
    await publish();
    const work = async (engine: Engine) => {
      await engine.call((api) => api.startExperiment(text));
      for (const { entrant, run } of waiting) {
        if (stopped()) return;
        entrant.trials.push(await engine.call((api) => api.trial(entrant.settings, run)));
        if (performance.now() - shownAt > REFRESH_MILLISECONDS + turns.length / 10) void publish();
      }
    };
    await Promise.all(mine.map(work));
  } catch (error) {
    if (!stopped()) complain("compare", both("The experiment stopped.", "实验已中止。"), error);
  }
  await publish();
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
