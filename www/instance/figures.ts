// Changing a cost or a time, which is one figure for all tasks or one each. Keys are only ever own properties.
import type { PerTask, Task } from "#pkg/antlane";
import { figureFor } from "./read";

export const OTHERS = "*";

type Entries = [task: string, figure: number | null][];

export function isPerTask(value: PerTask | undefined): value is Record<string, number | null> {
  return typeof value === "object" && value !== null;
}

function entriesOf(value: PerTask | undefined): Entries {
  return isPerTask(value) ? Object.entries(value) : value === undefined ? [] : [[OTHERS, value]];
}

function from(entries: Entries): PerTask | undefined {
  const [first, second] = entries;
  return !first ? undefined : !second && first[0] === OTHERS ? first[1] : Object.fromEntries(entries);
}

/** The figure written for exactly this task, or for `*`. */
export function ownFigure(value: PerTask | undefined, task: string): number | null | undefined {
  if (!isPerTask(value)) return task === OTHERS ? value : undefined;
  return Object.hasOwn(value, task) ? value[task] : undefined;
}

/** Gives the task this figure, or takes its own figure away if `figure` is undefined. */
export function withFigure(
  value: PerTask | undefined,
  task: string,
  figure: number | null | undefined,
): PerTask | undefined {
  const others = entriesOf(value).filter(([key]) => key !== task);
  return from(figure === undefined ? others : [...others, [task, figure]]);
}

/** A figure that could stand for all the tasks. */
export function typicalFigure(value: PerTask | undefined): number | undefined {
  return ownFigure(value, OTHERS) ?? entriesOf(value).find(([, figure]) => figure !== null)?.[1] ?? undefined;
}

/** Gives `fallback` to any task that has no figure. */
export function covering(
  value: PerTask | undefined,
  tasks: readonly Task[],
  fallback: number | null,
): PerTask | undefined {
  const covered = !isPerTask(value) || tasks.every(({ id }) => figureFor(value, id) !== undefined);
  return covered ? value : withFigure(value, OTHERS, fallback);
}

/** Moves each task's figure to `rename(task)`, or drops it if that is undefined. The last figure is never lost. */
export function rekeyed(value: PerTask | undefined, rename: (task: string) => string | undefined): PerTask | undefined {
  if (!isPerTask(value)) return value;
  const kept = entriesOf(value).flatMap(([task, figure]): Entries => {
    const key = task === OTHERS ? task : rename(task);
    return key === undefined ? [] : [[key, figure]];
  });
  return kept.length > 0 ? from(kept) : typicalFigure(value);
}

export function mapFigures(
  value: PerTask | undefined,
  change: (figure: number | null, task: string) => number | null,
): PerTask | undefined {
  return from(entriesOf(value).map(([task, figure]) => [task, change(figure, task)]));
}
