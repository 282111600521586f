// The optimum of the instance that a run is on, which after a rewind may be an earlier one.
import { computed, signal, untracked } from "@preact/signals";
import type { Appraisal, InstanceFile } from "#pkg/antlane";
import { asText, carrySameTasks } from "../../instance/read";
import { NONE, percent } from "../../lib/words/figures";
import { watchedEngine } from "../engines";
import { optimum, rangeOf } from "../plan/optimum";
import { edition, work } from "../work/workspace";
import type { Frame } from "./colony";
import { frame } from "./player";
import { leavesOut } from "./settings";

const SECONDS = 3;
const MOST_KEPT = 64;

const engine = watchedEngine();
/** By edition, for those of the present run. */
const known = signal<ReadonlyMap<number, Appraisal>>(new Map());
const shape = computed(() => work.value.shape);
const runEdition = computed(() => frame.value?.snapshot.edition ?? edition.value);

const optimumOf = (wanted: number) => (wanted === edition.value ? optimum.value : known.value.get(wanted));

export const runOptimum = computed(() => optimumOf(runEdition.value));

/** Whether the optimum is for the tasks that the run carries. */
export function isYardstickOf(run: Frame | undefined): boolean {
  const [found, best] = [optimumOf(run?.snapshot.edition ?? edition.value)?.best, run?.snapshot.best];
  return !found || (best ? carrySameTasks(found, best) : found.tasks.every(({ legs }) => legs.length > 0));
}

export const isYardstick = computed(() => isYardstickOf(frame.value));

/** How far a run's best plan is above the optimum: a range while that is unproven. */
export function gapWords(frame: Frame | undefined): string {
  const [cost, range] = [frame?.snapshot.best?.cost, frame && rangeOf(optimumOf(frame.snapshot.edition))];
  if (cost === undefined || !range || !isYardstickOf(frame)) return NONE;
  const gaps = range.map((value) => (cost <= value * (1 + 1e-10) ? 0 : cost / value - 1));
  const [most, least] = gaps.map((gap) => percent(gap, 1));
  return least === most ? (least ?? NONE) : most === NONE ? `≥ ${least}` : `${percent(gaps[1], 1, "")}–${most}`;
}

function remember(of: number, found: Appraisal): void {
  known.value = new Map([...known.peek(), [of, { ...found, done: true }] as const].slice(-MOST_KEPT));
}

/** For an instance that this page never had open, as in a link. */
async function solveEarlier(of: number, doc: InstanceFile): Promise<void> {
  engine.stop();
  const found = await engine.call((api) =>
    api.startExact(asText(doc), SECONDS, leavesOut.peek()).then(() => api.appraise(SECONDS)),
  );
  engine.stop();
  remember(of, found);
}

export function forgetEarlierOptima(): void {
  void [shape.value, leavesOut.value];
  engine.stop();
  known.value = new Map();
}

export function rememberOptimum(): void {
  if (optimum.value) remember(edition.peek(), optimum.value);
}

export function seekEarlierOptimum(): void {
  const [wanted, doc] = [runEdition.value, frame.peek()?.doc];
  // A worker that dies is reported where it is watched.
  if (doc && !untracked(() => wanted === edition.value || known.value.has(wanted)))
    solveEarlier(wanted, doc).catch(() => {});
}
