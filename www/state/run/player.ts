// Play, pause, step, rewind and reset, for one colony or for two in a race.
import { computed, signal, untracked } from "@preact/signals";
import { choice, readOnly } from "../../lib/signals";
import { focusedTask, plottedEdges, showTab, tab } from "../view/focus";
import { inTurn, origin, solvable, work } from "../work/workspace";
import { Colony, type Stage } from "./colony";
import { shownLayer } from "./layers";
import { rivalSettings, rivalStage, rivalWork } from "./race";
import { settings } from "./settings";

/** Iterations a second. */
export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 1000, Number.POSITIVE_INFINITY];
const USUAL_SPEED = 8;

const WATCHED_SECONDS = 25;
/** The page is told of the run at most this often, however fast it goes. */
const SLICE_SECONDS = 1 / 30;
/** Flat out, nobody can follow more news than this, and each update takes time from the run. */
const FLAT_OUT_SLICE_SECONDS = 1 / 5;
/** With more tasks or edges, news takes longer than a frame to draw, so at speed it comes only after several slices. */
const [MOST_TASKS_DRAWN_OFTEN, MOST_EDGES_DRAWN_OFTEN, UNSEEN_SLICE_SECONDS] = [20, 1200, 0.1];

/** If the worker of one colony dies, both start again. */
export const colony = new Colony(reset);
export const rival = new Colony(reset);
export const frame = colony.frame;
const ownPlaying = signal(false);
export const playing = readOnly(ownPlaying);
export const [chosenSpeed, chooseSpeed] = choice<number | undefined>(undefined);
/** Until the user chooses one, a fitted run goes fast enough to be watched to its end. */
export const speed = computed(() => {
  const length = settings.value?.fit ? settings.value.iterations : 0;
  return chosenSpeed.value ?? SPEEDS.find((each) => each >= Math.max(USUAL_SPEED, length / WATCHED_SECONDS)) ?? 1;
});
export const racing = computed(() => rivalSettings.value !== undefined);

/** The colonies that step together. */
export const colonies = computed(() => (racing.value ? [colony, rival] : [colony]));

/** In a network this small, the ants on each edge are counted whatever the lines show. */
const isTiny = computed(() => work.value.doc.edges.length <= 8);

let session = 0;

const sleep = (seconds: number) => new Promise((wake) => setTimeout(wake, seconds * 1000));
/** Whether the first screen still waits for the solver. Play and Step then wait with it. */
const isPreview = () => origin.peek() === 0;
const finished = () => frame.peek()?.snapshot.done ?? true;
const iterationOf = (each: Colony) => each.frame.peek()?.snapshot.iteration;

async function together(action: (each: Colony) => Promise<void>): Promise<void> {
  await Promise.all(colonies.peek().map(action));
}

/** Up to `steps` steps of the first colony, and as many of the second. */
async function advance(steps: number): Promise<void> {
  await colony.advance(steps, Number.isFinite(speed.peek()) ? SLICE_SECONDS : FLAT_OUT_SLICE_SECONDS);
  await together((each) => each.settled());
  const behind = () =>
    racing.peek() ? (iterationOf(colony) ?? 0) - (iterationOf(rival) ?? Number.POSITIVE_INFINITY) : 0;
  while (behind() > 0 && !rival.frame.peek()?.snapshot.done)
    await rival.advanceTo(iterationOf(colony) ?? 0, SLICE_SECONDS);
}

function unseenSlices(): number {
  const { tasks, edges } = work.peek().doc;
  if (tasks.length > MOST_TASKS_DRAWN_OFTEN && speed.peek() >= 30) return 8;
  return edges.length > MOST_EDGES_DRAWN_OFTEN && !Number.isFinite(speed.peek()) ? 4 : 0;
}

/** Only some tabs draw the run. */
function showTheRun(): void {
  if (tab.peek() !== "run" && tab.peek() !== "learn") showTab("run");
}

/** Plays to the end of the run, or to iteration `until`. */
export async function play(until = Number.POSITIVE_INFINITY): Promise<void> {
  if (isPreview()) await inTurn(() => {});
  if (!solvable.peek()) return;
  showTheRun();
  const mine = ++session;
  const left = () => until - (iterationOf(colony) ?? 0);
  ownPlaying.value = true;
  await together((each) => each.settled());
  if (mine === session && finished() && left() > 0)
    await together((each) => each.extend(settings.peek()?.iterations ?? 1));
  while (mine === session) {
    const began = performance.now();
    const unseen = Number.isFinite(until) || racing.peek() ? 0 : unseenSlices();
    const seconds = unseen * UNSEEN_SLICE_SECONDS || SLICE_SECONDS;
    const steps = Math.max(0, Math.min(racing.peek() ? 16 : 1e6, left(), Math.ceil(speed.peek() * seconds)));
    for (let slice = 0; slice < unseen && mine === session; slice++)
      await colony.advanceUnseen(Math.ceil(steps / unseen), UNSEEN_SLICE_SECONDS);
    await advance(unseen ? 0 : steps);
    if (mine === session && (finished() || left() <= 0)) pause();
    // In short naps, so that a change of speed tells at once.
    const remaining = () => Math.min(steps, 1e3) / speed.peek() - (performance.now() - began) / 1000;
    while (mine === session && remaining() > 0) await sleep(Math.min(0.05, remaining()));
  }
}

export function pause(): void {
  session++;
  ownPlaying.value = false;
}

export async function step(): Promise<void> {
  if (isPreview()) await inTurn(() => {});
  showTheRun();
  pause();
  void together((each) => each.extend(1));
  await advance(1);
}

/** Goes on at full speed to an iteration, and pauses there. */
export async function runTo(iteration: number): Promise<void> {
  pause();
  const mine = session;
  await together((each) => each.settled());
  while (mine === session && !finished() && (iterationOf(colony) ?? 0) < iteration)
    await advance(iteration - (iterationOf(colony) ?? 0));
  await advance(0);
}

export function seek(iteration: number): Promise<void> {
  pause();
  return together((each) => each.seek(iteration));
}

export function stepBack(): Promise<void> {
  return seek(Math.max(0, (iterationOf(colony) ?? 0) - 1));
}

/** Starts again and passes through these stages, of which the last is the open instance with the present settings. */
export function replay(stages: readonly Stage[] = []): void {
  pause();
  const script = stages.length > 1 && stages[0]?.iteration === 0 ? stages : [];
  colony.restart(script);
  if (racing.peek()) rival.restart(script, rivalStage);
}

/** The same run again, changes and all. What was changed only once it had ended is meant for the next, from its start. */
export function reset(): void {
  const [stages, last] = [colony.stages, colony.stages.at(-1)];
  replay(last && last.iteration >= last.settings.iterations ? [] : stages);
}

export function keepColoniesInStep(): void {
  const [first, second] = [settings.value, rivalSettings.value].map((chosen, place) =>
    solvable.value && chosen ? { work: place === 0 ? work.value : rivalWork.value, settings: chosen } : undefined,
  );
  untracked(() => {
    const restarted = [colony.follow(first), second ? rival.follow(second) : rival.close()];
    if (second && restarted[0] !== restarted[1]) (restarted[0] ? rival : colony).restart();
  });
}

export function showColonies(): void {
  const plotted = plottedEdges.value.flatMap((edge) => [2 * edge, 2 * edge + 1]);
  const view = { layer: shownLayer.value, task: focusedTask.value, plotted, counted: isTiny.value };
  for (const each of colonies.value) untracked(() => each.show(view));
}

export function pauseOnOpening(): void {
  void origin.value;
  pause();
}
