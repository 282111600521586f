// The longer studies. Each runs only while its part of the panel is open.
import { computed, signal } from "@preact/signals";
import { proxy } from "comlink";
import type { EntryPrice, Lever, Sweep, SweepPoint, Variation } from "#pkg/antlane";
import type { Explained } from "../../engine/worker";
import { choice, readOnly } from "../../lib/signals";
import { selectedEdges } from "../../state/view/focus";
import { worksheetPart } from "../../state/work/worksheet";
import { doc, origin } from "../../state/work/workspace";
import { inquiry } from "./inquiry";
import { savings, scope, topRate, variations } from "./terms";

export type Part = "sweep" | "bill" | "negotiation" | "whatIf" | "own" | "exports";

const parts = signal<Partial<Record<Part, boolean>>>({});
export const opened = readOnly(parts);
/** Which plan the canvas shows; a number is a scenario's id. */
export const [shown, showPlan] = choice<"after" | "before" | "own" | number>("after");

export function unfold(part: Part, open: boolean): void {
  if (!!parts.peek()[part] === open) return;
  parts.value = { ...parts.peek(), [part]: open };
  if (part === "own" && (open || shown.peek() === "own")) showPlan(open ? "own" : "after");
}

export const FLOORS = [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
export const rates = computed(() => Array.from({ length: 11 }, (_, step) => (step * topRate.value) / 10));

interface Range {
  base: Variation[];
  provider?: string;
  rates: number[];
}

const hasPlan = computed(() => !!savings.answer.value?.totals);
const range = (base: Variation[]) =>
  opened.value.sweep && hasPlan.value ? { base, provider: scope.value, rates: rates.value } : undefined;

/** Passes on a job's progress until it has answered. Progress comes by another channel, and could arrive later. */
async function withProgress<Report extends unknown[], Answer>(
  job: (report: (...soFar: Report) => void) => Promise<Answer>,
  show: (...soFar: Report) => void,
): Promise<Answer> {
  let answered = false;
  const answer = await job(proxy((...soFar: Report) => answered || show(...soFar)));
  answered = true;
  return answer;
}

export const sweep = inquiry<Range, Sweep>(
  () => range(variations("rate")),
  async (api, { base, provider, rates }, publish) =>
    publish(await withProgress((report) => api.sweep(base, provider, rates, report), publish)),
);

export const heatMap = inquiry<Range, (SweepPoint & { floor: number })[]>(
  () => range(variations("rate", "floor")),
  async (api, { base, provider, rates }, publish) => {
    const cells: (SweepPoint & { floor: number })[] = [];
    for (const floor of FLOORS) {
      for (const rate of rates) {
        cells.push({ ...(await api.costAt(base, provider, rate, floor)), floor });
        publish([...cells]);
      }
    }
  },
);

export const levers = inquiry<Variation[], { ranked: Lever[]; total: number }>(
  () => (opened.value.negotiation && hasPlan.value ? variations() : undefined),
  async (api, base, publish) => {
    const ranked = await withProgress(
      (report) => api.levers(base, report),
      (ranked: Lever[], total: number) => publish({ ranked, total }),
    );
    publish({ ranked, total: ranked.length });
  },
);

/** The selected edge, if the best plan does without it. */
export const unusedEdge = computed(() => {
  const [[index = -1], plan] = [selectedEdges.value, savings.answer.value?.optimised.best];
  const edge = doc.value.edges[index];
  return plan?.tasks.every(({ legs }) => legs.every((leg) => leg.edge !== edge?.id)) ? edge?.id : undefined;
});

export const entryPrice = inquiry<[Variation[], string], EntryPrice>(
  () => (unusedEdge.value === undefined ? undefined : [variations(), unusedEdge.value]),
  async (api, [base, edge], publish) => publish(await api.entryPrice(base, edge)),
);

export interface Scenario {
  id: number;
  changes: Variation[];
}

const allScenarios = worksheetPart<Scenario>("cases");

function stillApplies(change: Variation): boolean {
  const { edges, tasks } = doc.value;
  if ("task" in change) return tasks.some(({ id }) => id === change.task);
  return edges.some((edge) => ("edge" in change ? edge.id === change.edge : edge.provider === change.provider));
}

/** One that names something since deleted is hidden, and comes back with an undo. */
export const scenarios = computed(() => allScenarios.value.filter(({ changes }) => changes.every(stillApplies)));

/** Adds the change to a scenario, or makes a new one of it. */
export function suppose(change: Variation, into?: number): void {
  const id = into ?? 1 + Math.max(0, ...allScenarios.value.map(({ id }) => id));
  const all = into === undefined ? [...allScenarios.value, { id, changes: [] }] : allScenarios.value;
  allScenarios.value = all.map((scenario) =>
    scenario.id === id ? { id, changes: [...scenario.changes, change] } : scenario,
  );
  unfold("whatIf", true);
  showPlan(id);
}

export function dropScenario(id: number): void {
  allScenarios.value = allScenarios.value.filter((scenario) => scenario.id !== id);
  if (shown.value === id) showPlan("after");
}

export const outcomes = inquiry<[Variation[], Scenario[]], ReadonlyMap<number, Explained>>(
  () => (scenarios.value.length > 0 ? [variations(), scenarios.value] : undefined),
  async (api, [base, all], publish) => {
    const found = new Map<number, Explained>();
    for (const { id, changes } of all.toReversed())
      publish(new Map(found.set(id, await api.solveVaried([...base, ...changes]))));
  },
);

export function showFirstPlanOnOpening(): void {
  void origin.value;
  showPlan(opened.peek().own ? "own" : "after");
}
