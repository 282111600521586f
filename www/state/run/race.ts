// A second colony, on the same instance and seed as the first.
import { computed, signal } from "@preact/signals";
import type { Options, Settings } from "#pkg/antlane";
import { choice } from "../../lib/signals";
import { methodOf } from "../../lib/words/terms";
import { familyOf, optionsFor, resolve, settings } from "./settings";

/** What differs from the first colony; undefined when there is no race. */
export const [rivalChanges, race] = choice<Options | undefined>(undefined);
const resolved = signal<Settings | undefined>(undefined);
let latest: Promise<unknown> = Promise.resolve();

export const rivalSettings = computed(() => rivalChanges.value && resolved.value);
export const rivalIsReady = () => latest;

function resolveRival(first: Settings, changes: Options): Promise<Settings> {
  return resolve({
    ...optionsFor(changes.colony ?? changes.algorithm ?? methodOf(first), first, false),
    ...changes,
    iterations: first.iterations,
  });
}

/** Rejects, changing nothing, if a value is out of range. */
export async function changeRival(change: Options): Promise<void> {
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
