// The open instance and its undo history.
import { batch, computed, signal } from "@preact/signals";
import type { InstanceFile, Problem, Text } from "#pkg/antlane";
import type { Fitted } from "../../engine/worker";
import { inPageWords } from "../../instance/fields";
import { withPoints } from "../../instance/positions";
import { asText, BLANK, indexById, type Point } from "../../instance/read";
import { noteTerms } from "../../instance/terms";
import { Refusal } from "../../lib/problems";
import { Queue } from "../../lib/queue";
import { readOnly } from "../../lib/signals";
import { both } from "../../lib/words/language";
import { optionsOf, TEXTBOOK } from "../../lib/words/terms";
import { instanceWorker, stopFileWorkers } from "../engines";
import { dismiss, reportRefusedEdit, whileBusy } from "../notices";

/** Whose an instance is. A file or an example becomes the user's own work when it is changed. */
export type Source = "own" | "file" | "example" | "lesson";

/** The instance at one point of its history. */
export interface Work {
  doc: InstanceFile;
  /** Where the nodes without coordinates are drawn. */
  layout: ReadonlyMap<string, Point>;
  /** What it lacks before it can be solved. */
  gaps: Problem[];
  /** The options that suit it. A change that a run goes on through leaves them as they are. */
  fitted: Fitted;
  /** Changes with each instance that is opened. */
  origin: number;
  /** Changes whenever the run must start again. */
  shape: number;
  /** Changes whenever any answer may change. */
  edition: number;
  source: Source;
  /** The change that led here. */
  label: Text;
}

/** What an edit does to the run: starts it again, lets it go on under new figures, or leaves it alone. */
export type Effect = "restart" | "adapt" | "none";

const MOST_UNDO_STEPS = 500;
/** Keeps the history of a huge instance within memory. */
const MOST_UNDO_RECORDS = 5_000_000;

/** Undo reaches back through this many instances. Work on earlier ones is still among the saved work. */
const MOST_INSTANCES = 8;

let serial = 0;
const queue = new Queue();
let turnsWaiting = 0;

/** Whether a change has been asked for and not yet made. */
export const isChanging = () => turnsWaiting > 0;

/** A number that no other instance has. */
export const newEdition = () => ++serial;

const present = signal<Work>({
  doc: BLANK,
  layout: new Map(),
  gaps: [],
  fitted: {},
  origin: 0,
  shape: 0,
  edition: 0,
  source: "example",
  label: both("", ""),
});
const past = signal<Work[]>([]);
const future = signal<Work[]>([]);

export const work = readOnly(present);
/** The changes that undo and redo would take back and make again. */
export const undoable = computed(() => (past.value.length > 0 ? work.value.label : undefined));
export const redoable = computed(() => future.value.at(-1)?.label);
export const doc = computed(() => work.value.doc);
export const origin = computed(() => work.value.origin);
export const edition = computed(() => work.value.edition);
export const solvable = computed(() => work.value.gaps.length === 0 && work.value.doc.tasks.length > 0);

/**
 * Changes happen one at a time and in the order asked for, though each waits for a worker. So no other instance is
 * opened between the start of `change` and its end.
 */
export function inTurn<T>(change: () => Promise<T> | T): Promise<T> {
  turnsWaiting++;
  return queue.add(async () => {
    try {
      return await change();
    } finally {
      proposed = undefined;
      turnsWaiting--;
    }
  });
}

type Prepared = Pick<Work, "doc" | "gaps" | "layout" | "fitted">;

async function prepare(doc: InstanceFile, layout: Work["layout"], kept?: Fitted): Promise<Prepared> {
  const text = asText(doc);
  const gaps = await instanceWorker.call((api) => api.review(text));
  noteTerms(doc, await instanceWorker.call((api) => api.termsInForce(text)));
  const colonies = [...TEXTBOOK, "mmas" as const].map(optionsOf);
  const fitted = kept ?? (await instanceWorker.call((api) => api.fittedOptions(text, colonies)));
  const placed = doc.nodes.every((node) => node.x !== undefined || (layout.has(node.id) && node.lat === undefined));
  return { doc, gaps, fitted, layout: placed ? layout : await instanceWorker.call((api) => api.arrange(text)) };
}

function advance(next: Work): void {
  const before = work.peek();
  const steps = before.origin === 0 ? [] : [...past.peek(), before].slice(-MOST_UNDO_STEPS);
  let records = 0;
  const origins = new Set([next.origin]);
  const tooOld = steps.findLastIndex((step) => {
    records += step.doc.edges.length + step.doc.nodes.length;
    return records > MOST_UNDO_RECORDS || origins.add(step.origin).size > MOST_INSTANCES;
  });
  [past.value, future.value, present.value] = [steps.slice(tooOld + 1), [], next];
}

/** Shows an instance that has not been checked, until the first is opened. */
export function preview(doc: InstanceFile): void {
  present.value = { ...present.peek(), doc };
}

/** Replaces the instance, as one step that can be undone. Rejects, changing nothing, if it cannot be had. */
export function open(
  load: () => InstanceFile | Promise<InstanceFile>,
  label: Text,
  source: Source,
  opened?: (next: Work) => void,
): Promise<void> {
  return inTurn(async () => {
    const prepared = await prepare(await load(), new Map());
    const next = { ...prepared, origin: ++serial, shape: serial, edition: serial, source, label };
    batch(() => {
      opened?.(next);
      advance(next);
    });
  });
}

let proposed: InstanceFile | undefined;

/** The instance as the user last left it, which may still be being checked. */
export const latestDoc = () => proposed ?? doc.peek();

type Edit = (doc: InstanceFile, before: Work) => InstanceFile | Promise<InstanceFile>;

/**
 * Changes the instance, as one step that can be undone. Rejects, changing nothing, if that would make it wrong.
 * `made` is called in the same moment as the change shows.
 */
export function change(label: Text, changed: Edit, effect: Effect = "restart", made?: () => void): Promise<void> {
  return inTurn(async () => {
    const before = work.peek();
    const doc = await changed(before.doc, before);
    if (doc === before.doc) return;
    proposed = doc;
    const prepared = await whileBusy(
      both("Checking the change…", "正在检查修改…"),
      prepare(doc, before.layout, effect === "restart" ? undefined : before.fitted),
      stopFileWorkers,
    ).catch((error) => {
      throw error instanceof Refusal ? new Refusal(error.problems.map((problem) => inPageWords(problem, doc))) : error;
    });
    const edition = effect === "none" ? before.edition : ++serial;
    const shape = effect === "restart" ? edition : before.shape;
    // A lesson that is altered is still a lesson, and must not take the place of the user's saved work.
    const source = before.source === "lesson" ? "lesson" : "own";
    batch(() => {
      advance({ ...before, ...prepared, label, source, edition, shape });
      dismiss("edit");
      made?.();
    });
  });
}

/** Changes the instance, and shows any refusal as a notice. Returns whether the change was made. */
export async function edit(label: Text, changed: Edit, effect?: Effect): Promise<boolean> {
  try {
    await change(label, changed, effect);
    return true;
  } catch (error) {
    reportRefusedEdit(error);
    return false;
  }
}

function travel(from: typeof past, to: typeof past): Promise<void> {
  return inTurn(() => {
    const next = from.peek().at(-1);
    if (!next) return;
    batch(() => {
      [from.value, to.value, present.value] = [from.peek().slice(0, -1), [...to.peek(), work.peek()], next];
      dismiss("edit");
    });
  });
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);

/** Returns a function that puts the instance and its history back as they are now. */
export function borrowWork(): () => void {
  const kept = [past.peek(), present.peek(), future.peek()] as const;
  return () => {
    [past.value, present.value, future.value] = kept;
  };
}

export function moveNodes(points: ReadonlyMap<string, Point>): Promise<boolean> {
  const stillThere = (doc: InstanceFile) => new Map([...points].filter(([id]) => indexById(doc.nodes).has(id)));
  return edit(both("move a node", "移动节点"), (doc, { layout }) => withPoints(doc, layout, stillThere(doc)), "none");
}
