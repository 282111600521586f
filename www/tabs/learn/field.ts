// The colonies that run beside a lesson's own, on its chart alone. Each is run to its end ahead of time.
import { computed, signal, untracked } from "@preact/signals";
import type { Moment, Settings } from "#pkg/antlane";
import { asText } from "../../instance/read";
import { readOnly } from "../../lib/signals";
import { watchedEngine } from "../../state/engines";
import { doc, edition } from "../../state/work/workspace";
import { tried } from "./Challenge";
import { course } from "./lesson";

const engine = watchedEngine();
const runs = signal<readonly { settings: Settings; history: Moment[] }[]>([]);
const lesson = computed(() => course.value?.lesson);

export const field = readOnly(runs);

export function runField(): void {
  const [{ options, field = [] } = {}, text] = [lesson.value, edition.value && asText(doc.peek())];
  const shared = { ...options, ...(tried.value && { [tried.value[0]]: tried.value[1] }) };
  engine.stop();
  runs.value = [];
  if (!text || field.length === 0) return;
  const runAll = () =>
    engine.call(async (api) => {
      for (const changes of field) {
        await api.startRun(text, { ...shared, ...changes }, 0);
        await api.advanceRun(1e6, 60);
        const { snapshot } = await api.viewRun({ layer: "traffic", task: 0, plotted: [] });
        runs.value = [...runs.peek(), snapshot];
      }
    });
  // A worker that dies is reported where it is watched.
  untracked(runAll).catch(() => {});
}
