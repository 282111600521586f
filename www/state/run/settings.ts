// The run's settings. Rust checks them, knows their defaults and fits them.
import { computed, signal } from "@preact/signals";
import type { Algorithm, Options, Settings } from "#pkg/antlane";
import { clerk } from "../engines";
import { work } from "../work/workspace";

/** Settings, and where they came from. */
interface Tuning<Chosen extends Options = Settings> {
  settings: Chosen;
  /** What the instance brought with it. Those that the user has not changed since follow it, and leave with it. */
  lent: Options;
  /** The instance's fitted options when these were chosen. */
  fitted: Options;
}

const chosen = signal<Tuning | undefined>(undefined);
const fitted = computed(() => work.value.fitted);
/** The settings last used with each family of algorithms. */
const remembered = new Map<Family, Tuning<Options>>();
let queue: Promise<unknown> = Promise.resolve();

const entriesOf = (options: Options) => Object.entries(options) as [keyof Options, unknown][];

function refitted<Chosen extends Options>(before: Tuning<Chosen>, now: Options): Tuning<Chosen> {
  const { settings, lent } = before;
  if (!settings.fit || before.fitted === now) return before;
  const fresh = Object.fromEntries(entriesOf(now).filter(([key]) => key in lent && settings[key] === lent[key]));
  return { settings: { ...settings, ...fresh }, lent: { ...lent, ...fresh }, fitted: now };
}

const tuning = computed(() => chosen.value && refitted(chosen.value, fitted.value));

/** Undefined until the solver has loaded. */
export const settings = computed(() => tuning.value?.settings);
export const leavesOut = computed(() => !!settings.value?.leave_out);
export const lentOptions = () => tuning.peek()?.lent ?? {};
/** Whether the settings are the fitted ones, with none changed since. */
export const whollyFitted = computed(() => {
  const { settings, lent = {} } = tuning.value ?? {};
  return !!settings?.fit && entriesOf(lent).every(([key, value]) => settings[key] === value);
});

export function resolve(options: Options): Promise<Settings> {
  return clerk.call((api) => api.resolveOptions(options));
}

type Family = "paper" | "mmas" | "search";

/** The paper's algorithms share their settings; α and β mean something else to MMAS. */
export function familyOf(algorithm: Algorithm): Family {
  return algorithm === "mmas" ? "mmas" : algorithm === "enumeration" || algorithm === "exact" ? "search" : "paper";
}

/** The part of an instance's fitted options that an algorithm has a use for. */
function fittedFor(algorithm: Algorithm, all: Options): Options {
  return { paper: all, mmas: { fit: true }, search: { fit: true, penalty: all.penalty } }[familyOf(algorithm)];
}

function retune(next: (now: Tuning | undefined) => { settings: Options; lent: Options }): Promise<void> {
  const changed = queue.then(async () => {
    const [{ settings, lent }, suited] = [next(tuning.peek()), fitted.peek()];
    chosen.value = { settings: await resolve(settings), lent, fitted: suited };
  });
  queue = changed.catch(() => {});
  return changed;
}

/** Rejects, changing nothing, if a value is out of range. A seed given as undefined is drawn afresh. */
export function changeSettings(change: Options): Promise<void> {
  return retune((now) => ({ settings: { ...now?.settings, ...change }, lent: now?.lent ?? {} }));
}

export function fitSettings(): Promise<void> {
  return retune((now) => {
    const lent = fittedFor(now?.settings.algorithm ?? "daco", fitted.peek());
    return { settings: { ...now?.settings, ...lent }, lent };
  });
}

function tuningOf(algorithm: Algorithm, now: Settings | undefined, recall: boolean): Omit<Tuning<Options>, "fitted"> {
  const earlier = recall ? remembered.get(familyOf(algorithm)) : undefined;
  const fresh = now?.fit ? fittedFor(algorithm, fitted.peek()) : {};
  const { settings, lent } =
    now && familyOf(now.algorithm) === familyOf(algorithm)
      ? { settings: now, lent: lentOptions() }
      : earlier
        ? refitted(earlier, fitted.peek())
        : { settings: fresh, lent: fresh };
  return { settings: { ...settings, algorithm, seed: now?.seed, leave_out: now?.leave_out }, lent };
}

/** The options that `algorithm` would have if it were chosen now; unless `recall`, another family's start afresh. */
export function optionsFor(algorithm: Algorithm, now = settings.peek(), recall = true): Options {
  return tuningOf(algorithm, now, recall).settings;
}

export function chooseAlgorithm(algorithm: Algorithm): Promise<void> {
  return retune((now) => {
    if (now) remembered.set(familyOf(now.settings.algorithm), now);
    return tuningOf(algorithm, now?.settings, true);
  });
}

/** The settings that an instance comes with. One that has none is fitted. */
export interface Brought {
  /** All the settings, in place of the user's. */
  options?: Options;
  /** Those of `options` that came with the instance; or alone, what suits the paper's algorithms on it. */
  lent?: Options;
}

/** Checks the settings of an instance that is being opened. Returns what adopts them, given its fitted options. */
export async function prepareSettings({ options, lent }: Brought): Promise<(fitted: Options) => void> {
  const own = entriesOf(settings.peek() ?? {}).filter(([key, value]) => lentOptions()[key] !== value);
  const base = await resolve(
    options ?? { algorithm: "daco", ...Object.fromEntries(own), fit: false, leave_out: false },
  );
  return (fitted) => {
    const suited = fittedFor(base.algorithm, fitted);
    if (options) {
      chosen.value = { settings: base, lent: lent ?? (base.fit ? suited : {}), fitted };
      return;
    }
    remembered.clear();
    if (lent) remembered.set("paper", { settings: lent, lent, fitted });
    const loan = !lent ? suited : familyOf(base.algorithm) === "paper" ? lent : {};
    chosen.value = { settings: { ...base, ...loan }, lent: loan, fitted };
  };
}

/** Returns a function that puts the settings back as they are now. */
export function borrowSettings(): () => void {
  const kept = tuning.peek();
  return () => {
    chosen.value = kept;
  };
}

/** Whether a run under `before` can go on under `after`. */
export function canContinue(before: Settings, after: Settings): boolean {
  return sameSettings(before, after, ["algorithm", "seed", "initial_pheromone", "fit", "leave_out"]);
}

/** A switch that is off may be left out. */
export function sameSettings(a: Options, b: Options, keys = entriesOf({ ...a, ...b }).map(([key]) => key)): boolean {
  return keys.every((key) => (a[key] ?? false) === (b[key] ?? false));
}
