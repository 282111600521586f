// The edges that the task in focus may not use.
import { computed, signal } from "@preact/signals";
import type { Barred } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { instanceWorker } from "../engines";
import { focusedTask } from "../view/focus";
import { doc, edition } from "../work/workspace";

const NONE_BARRED: ReadonlyMap<number, Barred> = new Map();
const question = computed(() => `${edition.value} ${focusedTask.value}`);
const answer = signal({ question: "", reasons: NONE_BARRED });

/** Why the task in focus may not use an edge, by the edge's index. */
export const barred = computed(() => (answer.value.question === question.value ? answer.value.reasons : NONE_BARRED));
export const barredEdges = computed(() => (barred.value.size > 0 ? new Set(barred.value.keys()) : undefined));

export function findBarredEdges(): void {
  const [asked, task] = [question.value, focusedTask.peek()];
  if (task === undefined) return;
  const text = asText(doc.peek());
  const keep = (reasons: (Barred | undefined)[]) => {
    answer.value = { question: asked, reasons: new Map(reasons.flatMap((why, edge) => (why ? [[edge, why]] : []))) };
  };
  // A worker that dies is reported where it is watched.
  instanceWorker.call((api) => api.barredEdges(text, task)).then(keep, () => {});
}
