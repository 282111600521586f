// The worker's side of a planner's studies. All are answered at one moment from one pool of plans, so they agree.
import * as wasm from "#pkg/antlane";

export interface Scenario {
  id: number;
  changes: wasm.Variation[];
}

export interface Asked {
  /** For each search. */
  seconds: number;
  terms: wasm.Variation[];
  /** The planner's own plan, which may be unfinished, and whether the changes are counted from it. */
  own?: { arcs: number[][]; named: wasm.NamedRoute[]; isStart: boolean };
  /** `byRate` and `byBoth` are the terms, less what the sweep and the heat map set for themselves. */
  sweep?: { provider?: string; rates: number[]; floors: number[]; byRate: wasm.Variation[]; byBoth: wasm.Variation[] };
  negotiation: boolean;
  cases: Scenario[];
  /** An unused edge, for the price at which it would enter the plan. */
  entry?: string;
}

/** An answer, with the tasks that it does without. */
export interface Explained extends wasm.Appraisal {
  leftOut: wasm.LeftOut[];
}

export interface Findings extends wasm.Savings {
  optimised: Explained;
  saved?: wasm.Difference;

  verdict?: wasm.Verdict;
  /** The plan that the changes start from, at the present terms. */
  start?: wasm.Bill;
  startsFromOwn: boolean;
  changes: wasm.Consolidation[];
  sweep?: wasm.Sweep;
  heat?: (wasm.SweepPoint & { floor: number })[];
  bargains?: wasm.Bargain[];
  cases: Map<number, Explained & { difference?: wasm.Difference }>;
  entry?: wasm.EntryPrice;
}

export type Progress = [done: number, total: number];

let open:
  | { planner: wasm.Planner; instance: string; plansSent: number; kept: Map<string, [string, unknown]> }
  | undefined;

function session(): NonNullable<typeof open> {
  if (!open) throw new Error("the planner has not been started");
  return open;
}

const routesIn = (bill: wasm.Bill | undefined) => bill?.tasks.map(({ legs }) => legs.map(({ arc }) => arc));

/** Works it out again only if `basis` has changed. */
function keeping<Value>(name: string, basis: unknown[], workOut: () => Value): Value {
  const [{ kept }, key] = [session(), JSON.stringify(basis)];
  if (kept.get(name)?.[0] !== key) kept.set(name, [key, workOut()]);
  return kept.get(name)?.[1] as Value;
}

function explained(name: string, found: wasm.Appraisal, limits: wasm.Variations): Explained {
  const { best } = found;
  const absent = best?.tasks.flatMap(({ task, legs }) => (legs.length === 0 ? task : []));
  return {
    ...found,
    leftOut: keeping(name, [limits, absent], () => (best ? session().planner.leftOut(limits, best) : [])),
  };
}

function judge({ terms, own }: Asked): wasm.Verdict | undefined {
  return keeping("verdict", [terms, own], () => {
    if (!own) return undefined;
    const [varied, routed] = [wasm.vary(session().instance, terms), new Set(own.named.map(({ task }) => task))];
    // Each load takes the first departure that it can catch.
    const legs = new Map(
      session()
        .planner.bill(terms, { routes: own.arcs })
        ?.tasks.map(({ task, legs }) => [task, legs]),
    );
    return wasm.checkPlan(
      varied,
      own.named.map((route) => ({ ...route, departs: legs.get(route.task)?.flatMap(({ departs }) => departs ?? []) })),
      varied.tasks.map(({ id }) => id).filter((id) => !routed.has(id)),
    );
  });
}

function read(asked: Asked): Findings {
  const [{ planner }, { terms, own, sweep, entry }] = [session(), asked];
  planner.glance(asked.seconds);
  const usual = own?.isStart ? { routes: own.arcs } : undefined;
  planner.startFrom(usual);
  // A case that is asked for the first time may add to the pool, so nothing is read until each has been.
  for (const { changes } of asked.cases) planner.difference(terms, [...terms, ...changes]);
  const savings = planner.savings(terms);
  const [best, ownBill] = [savings.optimised.best, usual && planner.bill(terms, usual)];
  const [start, routes] = [ownBill ?? savings.same_routes, routesIn(best)];
  const outcome = ({ id, changes }: Scenario) => {
    const found = explained(`case ${id}`, planner.solve([...terms, ...changes]), changes);
    return [id, { ...found, difference: planner.difference(terms, [...terms, ...changes]) }] as const;
  };
  const range = best && sweep;
  return {
    ...savings,
    optimised: explained("best", savings.optimised, []),
    saved: planner.saved(terms),

    verdict: judge(asked),
    start,
    startsFromOwn: !!ownBill,
    changes: keeping("changes", [terms, routesIn(start), routes], () =>
      start && best ? planner.changes(terms, start, best) : [],
    ),
    cases: new Map(asked.cases.map(outcome)),
    sweep: range && planner.sweep(range.byRate, range.provider, Float64Array.from(range.rates)),
    heat: range?.floors.flatMap((floor) =>
      range.rates.map((rate) => ({ ...planner.costAt(range.byBoth, range.provider, rate, floor), floor })),
    ),
    bargains: asked.negotiation ? planner.bargains(terms) : undefined,
    entry: entry === undefined ? undefined : planner.entryPrice(terms, entry),
  };
}

export const studiesApi = {
  startPlanner(instance: string, plans: readonly wasm.Plan[]): void {
    open?.planner.free();
    open = undefined;
    const planner = new wasm.Planner(instance, 1, true);
    for (const plan of plans) planner.learn(plan);
    open = { planner, instance, plansSent: planner.plansSince(0)[1], kept: new Map() };
  },
  learnPlan: (plan: wasm.Plan, bound: number | undefined) => session().planner.learn(plan, bound),
  /** Answers from the pool, after searching for `seconds`. Also gives the plans that are new in it. */
  study(asked: Asked, seconds: number): { findings: Findings; progress: Progress; plans: wasm.Plan[] } {
    const now = session();
    if (seconds > 0) {
      read(asked);
      now.planner.refine(seconds);
    }
    const findings = read(asked);
    const [plans, count] = now.planner.plansSince(now.plansSent);
    now.plansSent = count;
    return { findings, progress: now.planner.refine(0), plans };
  },
  refine: (seconds: number) => session().planner.refine(seconds),
};
