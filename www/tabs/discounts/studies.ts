// What the planner has open, and so what is asked of the worker.
import { computed, signal, untracked } from "@preact/signals";
import type { Variation, WhatIfCase } from "#pkg/antlane";
import { showsFlows } from "../../drawing/picture";
import type { Asked } from "../../engine/studies";
import { choice, readOnly } from "../../lib/signals";
import { selectedEdges } from "../../state/view/focus";
import { worksheetPart } from "../../state/work/worksheet";
import { doc, origin } from "../../state/work/workspace";
import { findings, pairCount } from "./inquiry";
import { ownPlan, ownRoutes, startsFromOwn } from "./own";
import { pick } from "./picking";
import { scope, sweptTerms, topRate, variations } from "./terms";

export type Report = "map" | "changes" | "dispatch" | "bill" | "sweep" | "negotiation" | "whatIf";
export type Part = "own" | "exports";

const parts = signal<Partial<Record<Part, boolean>>>({});
const chosenReport = signal<Report>("map");
export const opened = readOnly(parts);
/** What the main area shows beside the map. */
export const report = readOnly(chosenReport);
/** Which plan the canvas shows; a number is a scenario's id. */
export const [shown, showPlan] = choice<"after" | "before" | "changes" | "own" | number>("after");

export const [chosenSeconds, allowSeconds] = choice<number | undefined>(undefined);
/** Seconds for each search. */
export const patience = computed(() => chosenSeconds.value ?? (pairCount.value > 100_000 ? 10 : 2));

/** The what-if that every figure is for, if one is chosen. */
export const chosenCase = computed(() => scenarios.value.find(({ id }) => id === shown.value)?.id);
export const [splitsByWeight, splitByWeight] = choice(false);

export function showReport(next: Report): void {
  chosenReport.value = next;
  pick(undefined);
  // The sweep sets terms of its own, and knows no case.
  if (chosenCase.peek() === undefined || next === "sweep") showPlan(next === "changes" ? "changes" : "after");
}

/** A few loads are routed by hand, on an empty map. A week's plan comes from a file, and its map stays until then. */
function firstView(): "own" | "after" {
  const isBare = () => showsFlows({ doc: doc.peek() }) && ownRoutes.peek().every((route) => route.length === 0);
  return parts.peek().own && !isBare() ? "own" : "after";
}

export function unfold(part: Part, open: boolean): void {
  if (!!parts.peek()[part] === open) return;
  parts.value = { ...parts.peek(), [part]: open };
  if (part === "own" && chosenCase.peek() === undefined && (open || shown.peek() === "own")) showPlan(firstView());
}

export const FLOORS = [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
export const rates = computed(() => Array.from({ length: 11 }, (_, step) => (step * topRate.value) / 10));

/** The selected edge, if the best plan does without it. */
export const unusedEdge = computed(() => {
  const [[index = -1], plan] = [selectedEdges.value, findings.value?.optimised.best];
  const edge = doc.value.edges[index];
  return plan?.tasks.every(({ legs }) => legs.every((leg) => leg.edge !== edge?.id)) ? edge?.id : undefined;
});

const allScenarios = worksheetPart<WhatIfCase>("cases");

function stillApplies(change: Variation): boolean {
  const { nodes, edges, tasks } = doc.value;
  if ("node" in change) return nodes.some(({ id }) => id === change.node);
  if (change.kind === "scale_prices") return true;
  if ("task" in change) return tasks.some(({ id }) => id === change.task);
  return edges.some((edge) => ("edge" in change ? edge.id === change.edge : edge.provider === change.provider));
}

/** A case that names something deleted is hidden, and an undo brings it back. */
export const scenarios = computed(() => allScenarios.value.filter(({ changes }) => changes.every(stillApplies)));

/** Adds the change to a scenario, or makes a new one of it. */
export function suppose(change: Variation, into?: number): void {
  const id = into ?? 1 + Math.max(0, ...allScenarios.value.map(({ id }) => id));
  const all = into === undefined ? [...allScenarios.value, { id, changes: [] }] : allScenarios.value;
  allScenarios.value = all.map((scenario) =>
    scenario.id === id ? { id, changes: [...scenario.changes, change] } : scenario,
  );
  showReport("whatIf");
  showPlan(id);
}

export function dropScenario(id: number): void {
  allScenarios.value = allScenarios.value.filter((scenario) => scenario.id !== id);
  if (shown.value === id) showPlan("after");
}

export function questions(): Asked {
  const sweep = { base: sweptTerms(), provider: scope.value, rates: rates.value, floors: FLOORS };
  return {
    seconds: patience.value,
    terms: variations(),
    cases: scenarios.value,
    chosen: chosenCase.value,
    own: opened.value.own || startsFromOwn.value ? ownPlan.value : undefined,
    sweep: report.value === "sweep" ? sweep : undefined,
    entry_price: unusedEdge.value,
    price_cuts: report.value === "negotiation" || !!opened.value.exports,
    volume_curves: report.value === "whatIf" || !!opened.value.exports,
    todays_routes: true,
    split_by_weight: splitsByWeight.value,
  };
}

export function showFirstPlanOnOpening(): void {
  void origin.value;
  untracked(() => showReport("map"));
  showPlan(firstView());
}
