// The run's settings. Rust checks them, knows their defaults and fits them.
import { computed, signal, untracked } from "@preact/signals";
import type { Algorithm, Options, Settings, Textbook } from "#pkg/antlane";
import type { Fitted } from "../../engine/worker";
import { asText } from "../../instance/read";
import { Queue } from "../../lib/queue";
import { PARAMETERS } from "../../lib/words/parameters";
import { hasFormulas, type Method, methodOf, NO_FORMULAS, optionsOf } from "../../lib/words/terms";
import { instanceWorker } from "../engines";
import { work } from "../work/workspace";

/** Settings, and where they came from. */
interface Tuning<Chosen extends Options = Settings> {
  settings: Chosen;
  /** What the instance brought with it. Those that the user has not changed since follow it, and leave with it. */
  defaults: Options;
  /** The instance's fitted options when these were chosen. */
  fitted: Fitted;
}

const chosen = signal<Tuning | undefined>(undefined);
const fitted = computed(() => work.value.fitted);
/** The settings last used with each family of algorithms. */
const remembered = new Map<Family | Textbook, Tuning<Options>>();
const queue = new Queue();

const entriesOf = (options: Options) => Object.entries(options) as [keyof Options, unknown][];

function refitted<Chosen extends Options>(before: Tuning<Chosen>, now: Fitted): Tuning<Chosen> {
  const { settings, defaults } = before;
  if (!settings.fit || before.fitted === now) return before;
  const fresh = Object.fromEntries(
    entriesOf(fittedFor(methodOf(settings), now)).filter(([key]) => key in defaults && settings[key] === defaults[key]),
  );
  return { settings: { ...settings, ...fresh }, defaults: { ...defaults, ...fresh }, fitted: now };
}

const tuning = computed(() => chosen.value && refitted(chosen.value, fitted.value));

/** Undefined until the solver has loaded. */
export const settings = computed(() => tuning.value?.settings);
export const leavesOut = computed(() => !!settings.value?.leave_out);
export const defaultOptions = () => tuning.peek()?.defaults ?? {};
/** Whether the settings are the fitted ones, with none changed since. */
export const whollyFitted = computed(() => {
  const { settings, defaults = {} } = tuning.value ?? {};
  return !!settings?.fit && entriesOf(defaults).every(([key, value]) => settings[key] === value);
});

export function resolve(options: Options): Promise<Settings> {
  return instanceWorker.call((api) => api.resolveOptions(options));
}

type Family = "paper" | "mmas" | "search";

/** The paper's algorithms share their settings; the hybrid has its own. */
export function familyOf(algorithm: Algorithm): Family {
  return algorithm === "mmas" ? "mmas" : algorithm === "enumeration" || algorithm === "exact" ? "search" : "paper";
}

/** Those that share their settings. Each textbook colony has its own. */
export function settingsGroupOf(method: Method): Family | Textbook {
  const { algorithm, colony } = optionsOf(method);
  return colony ?? familyOf(algorithm);
}

/** The part of an instance's fitted options that a method has a use for. */
function fittedFor(method: Method, all: Fitted): Options {
  const group = settingsGroupOf(method);
  return group === "search" ? { fit: true, penalty: all.paper?.penalty } : (all[group] ?? {});
}

const FITTED_TO = [
  ...PARAMETERS.flatMap(({ guidesFitting, key }) => (guidesFitting ? key : [])),
  "heuristic",
  "deposit",
];

/** The user's own values that fitted ones depend on. */
function givenIn({ settings, defaults }: Omit<Tuning<Options>, "fitted">): Options {
  const isOwn = ([key, value]: [keyof Options, unknown]) =>
    FITTED_TO.some((each) => each === key) && value !== defaults[key];
  return settings.fit && defaults.fit && defaults.rho !== undefined
    ? Object.fromEntries(entriesOf(settings).filter(isOwn))
    : {};
}

/** With each fitted value that the user has not changed fitted again, to those that they have. */
async function fittedToGiven(wanted: Omit<Tuning<Options>, "fitted">, suited: Fitted): Promise<Tuning<Options>> {
  const [given, colony, text] = [givenIn(wanted), optionsOf(methodOf(wanted.settings)), asText(work.peek().doc)];
  const now =
    entriesOf(given).length === 0
      ? suited
      : await instanceWorker.call((api) =>
          api.fittedOptions(text, colony.colony || colony.algorithm === "mmas" ? [colony] : [], given),
        );
  return refitted({ ...wanted, fitted: {} }, now);
}

function retune(next: (now: Tuning | undefined) => Omit<Tuning<Options>, "fitted">, refits = true): Promise<void> {
  return queue.add(async () => {
    const [wanted, suited] = [next(tuning.peek()), fitted.peek()];
    const { settings, defaults } = refits ? await fittedToGiven(wanted, suited) : wanted;
    chosen.value = { settings: await resolve(settings), defaults, fitted: suited };
  });
}

/** An edit refits at once to the instance alone. If the user has values of their own, this then takes those in. */
export function refitAfterEdits(): void {
  const [suited, before] = [fitted.value, chosen.peek()];
  if (!before || before.fitted === suited || entriesOf(givenIn(before)).length === 0) return;
  // A worker that dies is reported where it is watched.
  untracked(() => retune((now) => now ?? before).catch(() => {}));
}

/** Rejects, changing nothing, if a value is out of range. A seed given as undefined is drawn afresh. */
export function changeSettings(change: Options): Promise<void> {
  return retune(
    (now) => ({ settings: { ...now?.settings, ...change }, defaults: now?.defaults ?? {} }),
    FITTED_TO.some((key) => key in change),
  );
}

export function fitSettings(): Promise<void> {
  return retune((now) => {
    const defaults = fittedFor(methodOf(now?.settings ?? {}), fitted.peek());
    return { settings: { ...now?.settings, ...defaults }, defaults };
  });
}

function tuningOf(method: Method, now: Settings | undefined, recall: boolean): Omit<Tuning<Options>, "fitted"> {
  const earlier = recall ? remembered.get(settingsGroupOf(method)) : undefined;
  // The book gives no Q that suits any prices, so only the paper's algorithms can start unfitted.
  const isPapers = ["paper", "search"].includes(settingsGroupOf(method));
  const fresh = now?.fit || !isPapers ? fittedFor(method, fitted.peek()) : { fit: false };
  const { settings, defaults } =
    now && settingsGroupOf(methodOf(now)) === settingsGroupOf(method)
      ? { settings: now, defaults: defaultOptions() }
      : earlier
        ? refitted(earlier, fitted.peek())
        : { settings: fresh, defaults: fresh };
  return {
    settings: { ...settings, ...NO_FORMULAS, ...optionsOf(method), seed: now?.seed, leave_out: now?.leave_out },
    defaults,
  };
}

/** The options that `method` would have if it were chosen now; unless `recall`, another family's start afresh. */
export function optionsFor(method: Method, now = settings.peek(), recall = true): Options {
  return tuningOf(method, now, recall).settings;
}

function optionsGiven({ settings, defaults }: Omit<Tuning<Options>, "fitted">): Options {
  const own = entriesOf(settings).filter(([key, value]) => defaults[key] !== value);
  return settings.fit ? { ...Object.fromEntries(own), fit: true } : settings;
}

/** The same without the values that were fitted, so that they can be fitted to something else. */
export function unfitted(method: Method, now = settings.peek(), recall = true): Options {
  return optionsGiven(tuningOf(method, now, recall));
}

/** The colony that the user's formulas define. It is kept while another algorithm is chosen. */
const setAside = signal<Tuning | undefined>(undefined);
const ownTuning = computed(() =>
  tuning.value && hasFormulas(tuning.value.settings)
    ? tuning.value
    : setAside.value && refitted(setAside.value, fitted.value),
);
export const ownSettings = computed(() => ownTuning.value?.settings);
export const ownColony = computed(() => ownTuning.value && optionsGiven(ownTuning.value));

export function chooseAlgorithm(method: Method | "own"): Promise<void> {
  return retune((now) => {
    const own = ownTuning.peek();
    setAside.value = own;
    if (now) remembered.set(settingsGroupOf(methodOf(now.settings)), now);
    if (method !== "own") return tuningOf(method, now?.settings, true);
    return { settings: { ...own?.settings, seed: now?.settings.seed }, defaults: own?.defaults ?? {} };
  });
}

/** Takes settings that a run has already had. */
export function adoptSettings(earlier: Settings): void {
  chosen.value = { settings: { ...earlier }, defaults: defaultOptions(), fitted: fitted.peek() };
}

/** The settings that an instance comes with. One that has none is fitted. */
export interface Brought {
  /** All the settings, in place of the user's. */
  options?: Options;
  /** Those of `options` that came with the instance; or alone, what suits the paper's algorithms on it. */
  defaults?: Options;
}

/** Checks the settings of an instance that is being opened. Returns what adopts them, given its fitted options. */
export async function prepareSettings({ options, defaults }: Brought): Promise<(fitted: Fitted) => void> {
  const own = entriesOf(settings.peek() ?? {}).filter(([key, value]) => defaultOptions()[key] !== value);
  const base = await resolve(
    options ?? { algorithm: "daco", ...Object.fromEntries(own), fit: false, leave_out: false },
  );
  return (fitted) => {
    const suited = fittedFor(methodOf(base), fitted);
    if (options) {
      chosen.value = { settings: base, defaults: defaults ?? (base.fit ? suited : {}), fitted };
      return;
    }
    remembered.clear();
    if (defaults) remembered.set("paper", { settings: defaults, defaults, fitted });
    const group = settingsGroupOf(methodOf(base));
    const suggested = (defaults && (group === "paper" ? defaults : group === "search" && {})) || suited;
    chosen.value = { settings: { ...base, ...suggested }, defaults: suggested, fitted };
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
  return sameSettings(before, after, ["algorithm", "colony", "seed", "initial_pheromone", "fit", "leave_out"]);
}

/** A switch that is off may be left out. */
export function sameSettings(a: Options, b: Options, keys = entriesOf({ ...a, ...b }).map(([key]) => key)): boolean {
  return keys.every((key) => (a[key] ?? false) === (b[key] ?? false));
}
