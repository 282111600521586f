// A second colony, on the same seed as the first and with as many ants and iterations.
import { computed, signal } from "@preact/signals";
import type { InstanceFile, Options, Settings } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { withoutSharing } from "../../instance/tariffs";
import { choice } from "../../lib/signals";
import { methodOf } from "../../lib/words/terms";
import { instanceWorker } from "../engines";
import { work } from "../work/workspace";
import type { Stage } from "./colony";
import { familyOf, optionsFor, resolve, settings, settingsGroupOf, unfitted } from "./settings";

/** With `sharing` false, its instance has no discounts and no pooling. */
export type RivalChanges = Options & { sharing?: boolean };

/** What differs from the first colony; undefined when there is no race. */
export const [rivalChanges, race] = choice<RivalChanges | undefined>(undefined);
const resolved = signal<Settings | undefined>(undefined);
let latest: Promise<unknown> = Promise.resolve();

export const rivalSettings = computed(() => rivalChanges.value && resolved.value);
export const rivalIsReady = () => latest;
export const isRivalAlone = computed(() => rivalChanges.value?.sharing === false);
export const rivalWork = computed(() =>
  isRivalAlone.value ? { ...work.value, doc: withoutSharing(work.value.doc), shape: -work.value.shape } : work.value,
);

/** The instance as the run began, which is what a colony is fitted to. */
let beginning: { shape: number; doc: InstanceFile } | undefined;

export function beginOn(doc: InstanceFile, shape: number): void {
  beginning = { doc, shape };
}

function resolveRival(first: Settings, { sharing, ...changes }: RivalChanges): Promise<Settings> {
  const { ants, iterations, lookahead, backtrack, penalty, heuristic } = first;
  // Each η has fitted settings of its own.
  const isRefitted = first.fit && (changes.heuristic ?? heuristic) !== heuristic;
  const [named, { doc, shape }] = [changes.colony ?? changes.algorithm ?? (isRefitted && methodOf(first)), work.peek()];
  if (beginning?.shape !== shape) beginning = { doc, shape };
  if (!named || (!isRefitted && settingsGroupOf(named) === settingsGroupOf(methodOf(first))))
    return resolve({ ...(named ? optionsFor(named, first) : first), ...changes, iterations });
  const shared = named === "mmas" ? { ants } : { ants, lookahead, backtrack, penalty, heuristic };
  const [options, text] = [
    { ...unfitted(named, first, false), ...shared, ...changes, iterations },
    asText(beginning.doc),
  ];
  return instanceWorker.call((api) => api.resolveOptions(options, text));
}

/** What the second colony goes through while the first goes through `stage`. */
export async function rivalStage(stage: Stage): Promise<Stage> {
  const doc = isRivalAlone.peek() ? withoutSharing(stage.doc) : stage.doc;
  return { ...stage, doc, settings: await resolveRival(stage.settings, rivalChanges.peek() ?? {}) };
}

/** Rejects, changing nothing, if a value is out of range. */
export async function changeRival(change: RivalChanges): Promise<void> {
  const first = settings.peek();
  if (first) await resolveRival(first, { ...rivalChanges.peek(), ...change });
  race({ ...rivalChanges.peek(), ...change });
  await latest;
}

export function resolveRace(): void {
  const [first, changes] = [settings.value, rivalChanges.value];
  if (!first || !changes) resolved.value = undefined;
  else if (familyOf(first.algorithm) === "search") race(undefined);
  else {
    const keep = (second: Settings) => {
      if (settings.peek() === first && rivalChanges.peek() === changes) resolved.value = second;
    };
    // A worker that dies is reported where it is watched.
    latest = resolveRival(first, changes).then(keep, () => {});
  }
}
