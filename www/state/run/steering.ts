// A run is its settings, its seed and its changes. Controls show what holds at the iteration in view, and change that.
import { computed } from "@preact/signals";
import type { Options, Text } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { noteTerms } from "../../instance/terms";
import { both } from "../../lib/words/language";
import { instanceWorker } from "../engines";
import { type Opening, openNamed } from "../files/open";
import { change, doc, edition, type Work, work } from "../work/workspace";
import { isAheadOfView, type Stage } from "./colony";
import { colony, frame, replay, reset, rival } from "./player";
import { beginOn, changeRival, type RivalChanges, rivalIsReady, rivalSettings } from "./race";
import { adoptSettings, changeSettings, resolve, settings } from "./settings";

export const hasLaterChanges = computed(() => isAheadOfView(frame.value));
export const settingsInView = computed(() => (hasLaterChanges.value ? frame.value?.snapshot.settings : settings.value));
export const rivalSettingsInView = computed(
  () => rivalSettings.value && ((hasLaterChanges.value && rival.frame.value?.snapshot.settings) || rivalSettings.value),
);

/** Drops the changes that come after the iteration in view. */
export async function goOnFromHere(): Promise<void> {
  await colony.settled();
  const shown = frame.peek();
  if (!shown || !hasLaterChanges.peek()) return;
  const adopt = () => adoptSettings(shown.snapshot.settings);
  const label = both("drop the later changes", "放弃之后的修改");
  if (shown.snapshot.edition === edition.peek()) adopt();
  else await change(label, ({ nodes }) => ({ ...shown.doc, nodes }), "adapt", adopt);
  await colony.settled();
}

/** Rejects, changing nothing, if a value is out of range. */
export async function steer(options: Options): Promise<void> {
  if (hasLaterChanges.peek()) await resolve({ ...settingsInView.peek(), ...options }).then(goOnFromHere);
  await changeSettings(options);
}

/** A race is run again from its start, so that its link can hold it. */
export async function steerRival(changes: RivalChanges): Promise<void> {
  const stages = colony.stages;
  await changeRival(changes);
  if (stages.length > 1) replay(stages);
  else reset();
}

/** Starts again under what the controls show, with no change on the way. */
export async function clearChanges(): Promise<void> {
  await goOnFromHere();
  await rivalIsReady();
  replay();
}

/** The run as a link or a lesson holds it. Nothing if its beginning has been forgotten. */
export async function wholeRun(): Promise<[Stage, ...Stage[]] | undefined> {
  await colony.settled();
  // Moving or naming something leaves the edition as it is.
  const [first, ...later] = colony.stages.map((stage) =>
    stage.edition === edition.peek() ? { ...stage, doc: doc.peek() } : stage,
  );
  return first?.iteration === 0 && frame.peek() ? [first, ...later] : undefined;
}

/** Leaves the page as the run's author would have it after rewinding to the start. `meanwhile` sets up any race. */
export async function openRun(
  name: Text,
  load: () => Promise<Stage[]>,
  { opened, ...opening }: Opening,
  meanwhile?: () => Promise<unknown>,
): Promise<boolean> {
  const [options, stages]: [Options, Stage[]] = [{}, []];
  const last = async () => {
    stages.push(...(await load()));
    const { doc, settings } = stages.at(-1) as Stage;
    // The last instance is checked when it is opened. The earlier ones are shown too, as the run passes through them.
    for (const earlier of new Set(stages.map(({ doc }) => doc).filter((other) => other !== doc)))
      noteTerms(earlier, await instanceWorker.call((api) => api.termsInForce(asText(earlier))));
    Object.assign(options, settings);
    return doc;
  };
  const begin = (next: Work) => {
    beginOn(stages[0]?.doc ?? next.doc, next.shape);
    opened?.(next);
  };
  if (!(await openNamed(name, last, { ...opening, options, opened: begin }))) return false;
  const now = work.peek();
  await meanwhile?.();
  if (stages.length > 1)
    replay(stages.map((stage) => (stage.doc === now.doc ? { ...stage, edition: now.edition } : stage)));
  return true;
}
