// The part of a plan that is lit up, in the map and the tables alike.
import { computed, signal } from "@preact/signals";
import { edgeOf } from "../../instance/read";
import { chooseTask, focusedTask, NOTHING, select, selectedEdges } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";

export interface Pick {
  /** Identifies the pick. Picking the same key again clears it. */
  key: string;
  /** Whether the task's leg on this arc is picked or, with no arc, the task as a whole. */
  has(task: number, arc?: number): boolean;
}

const chosen = signal<Pick | undefined>(undefined);

export function ofTasks(key: string, tasks: readonly number[]): Pick {
  const all = new Set(tasks);
  return { key, has: (task) => all.has(task) };
}

export function ofEdges(key: string, holds: (edge: number) => boolean): Pick {
  return { key, has: (_, arc) => arc !== undefined && holds(edgeOf(arc)) };
}

export const ofCarrier = (name: string | undefined) =>
  ofEdges(`carrier ${name}`, (edge) => doc.peek().edges[edge]?.provider === name);

/** What was picked on the map or in the list of loads comes first. */
export const picked = computed(() => {
  const [edges, task] = [selectedEdges.value, focusedTask.value];
  if (edges.size > 0) return ofEdges("selection", (edge) => edges.has(edge));
  return task === undefined ? chosen.value : ofTasks("focus", [task]);
});

export function pick(next: Pick | undefined): void {
  chosen.value = next?.key === picked.peek()?.key ? undefined : next;
  if (!next) return;
  select(NOTHING);
  chooseTask(undefined);
}
