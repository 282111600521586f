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
  own?: { arcs: number[][]; departs: number[][]; named: wasm.NamedRoute[]; isStart: boolean };
  /** `byRate` and `byBoth` are the terms, less what the sweep and the heat map set for themselves. */
  sweep?: { provider?: string; rates: number[]; floors: number[]; byRate: wasm.Variation[]; byBoth: wasm.Variation[] };
  negotiation: boolean;
  cases: Scenario[];
  /** The case that all the findings are for, if any. */
  chosen?: number;
  /** Whether a shared price is split by weight, and not by list price. */
  byWeight: boolean;
  /** An unused edge, for the price at which it would enter the plan. */
  entry?: string;
}

/** An answer, with the tasks that it does without. */
export interface Explained extends wasm.Appraisal {
  leftOut: wasm.LeftOut[];
}

export interface Case extends Explained {
  difference?: wasm.Difference;
  words: wasm.Text[];
}

/** For the terms on trial and the chosen case together. */
export interface Findings extends wasm.Savings {
  optimised: Explained;
  chosen?: number;
  /** The best plan with no case. */
  base: Explained;
  terms: wasm.Text[];
  saved?: wasm.Difference;
  /** If the orders say what was paid; and then their routes, to be drawn but not priced. */
  story?: wasm.Story;
  today?: wasm.Plan;
  departures: wasm.Departure[];

  verdict?: wasm.Verdict;
  /** The plan that the changes start from, at the present terms. */
  start?: wasm.Bill;
  startsFromOwn: boolean;
  /** That plan and the best, with the loads that both carry; and the rules that an own plan breaks with those. */
  compared?: [wasm.Bill, wasm.Bill];
  broken: wasm.Text[];
  changes: wasm.Consolidation[];
  sweep?: wasm.Sweep;
  heat?: (wasm.SweepPoint & { floor: number })[];
  cuts?: wasm.PriceCut[];
  cases: Map<number, Case>;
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

const routesIn = (bill: wasm.Bill | undefined) =>
  bill?.tasks.map(({ legs }) => legs.map(({ arc, departure }) => departure ?? arc));

/** Works it out again only if `basis` has changed. */
function keeping<Value>(name: string, basis: unknown[], workOut: () => Value): Value {
  const [{ kept }, key] = [session(), JSON.stringify(basis)];
  if (kept.get(name)?.[0] !== key) kept.set(name, [key, workOut()]);
  return kept.get(name)?.[1] as Value;
}

function explained(name: string, found: wasm.Appraisal, limits: wasm.Variations): Explained {
  const { best } = found;
  const absent = best?.tasks.flatMap(({ task, legs }) => (legs.length === 0 ? task : []));
  const reworded = (left: wasm.LeftOut) => ({
    ...left,
    reason: wasm.forPlanners(left.reason),
    remedy: wasm.forPlanners(left.remedy),
  });
  return {
    ...found,
    reason: found.reason && wasm.forPlanners(found.reason),
    leftOut: keeping(name, [limits, absent], () => (best ? session().planner.leftOut(limits, best).map(reworded) : [])),
  };
}

const planOf = ({ arcs, departs }: NonNullable<Asked["own"]>) => session().planner.departing({ routes: arcs }, departs);

/** The checker's word on the planner's own plan, for the loads that `heeded` carries, or for all. */
function judge(terms: wasm.Variations, own: Asked["own"], heeded?: wasm.Bill): wasm.Verdict | undefined {
  const absent = heeded?.tasks.flatMap(({ task, legs }) => (legs.length === 0 ? task : []));
  return keeping(`verdict ${!heeded}`, [terms, own, absent], () => {
    if (!own) return undefined;
    const named = own.named.filter(({ task }) => !absent?.includes(task));
    const [varied, routed] = [wasm.vary(session().instance, terms), new Set(named.map(({ task }) => task))];
    const bill = session().planner.bill(terms, planOf(own));
    const legs = new Map(bill?.tasks.map(({ task, legs }) => [task, legs]));
    const { cost, broken, ...rest } = wasm.checkPlan(
      varied,
      named.map((route) => ({ ...route, departs: legs.get(route.task)?.flatMap(({ departs }) => departs ?? []) })),
      varied.tasks.map(({ id }) => id).filter((id) => !routed.has(id)),
    );
    const rebated = bill?.rebates?.reduce((sum, { earned }) => sum + earned, 0) ?? 0;
    return { ...rest, cost: cost - rebated, broken: broken.map((rule) => wasm.forPlanners(rule)) };
  });
}

/** The changes from the planner's own plan, or else from the best routes at list prices. */
function comparing(terms: wasm.Variations, { own, byWeight }: Asked, { same_routes, optimised }: wasm.Savings) {
  const [{ planner }, { best }] = [session(), optimised];
  const ownBill = own?.isStart ? planner.bill(terms, planOf(own)) : undefined;
  const start = ownBill ?? same_routes;
  const found = keeping("changes", [terms, routesIn(start), routesIn(best), byWeight], () => {
    const both = start && best && planner.inCommon(terms, start, best);
    const split = (bill: wasm.Bill) => (byWeight ? planner.present(bill, bill, true).bill : bill);
    return {
      compared: both?.map(split) as Findings["compared"],
      changes: both ? planner.changes(terms, ...both) : [],
    };
  });
  const broken = (ownBill && found.compared && judge(terms, own, found.compared[0])?.broken) || [];
  return { ...found, start, broken, startsFromOwn: !!ownBill };
}

function read(asked: Asked): Findings {
  const [{ planner }, { own, sweep, entry, byWeight }] = [session(), asked];
  const chosen = asked.cases.find(({ id }) => id === asked.chosen);
  const terms = [...asked.terms, ...(chosen?.changes ?? [])];
  planner.glance(asked.seconds);
  planner.startFrom(own?.isStart ? planOf(own) : undefined);
  // A case that is asked for the first time may add to the pool, so nothing is read until each has been.
  for (const { changes } of asked.cases) planner.difference(asked.terms, [...asked.terms, ...changes]);
  const savings = planner.savings(terms);
  const [best, alone] = [savings.optimised.best, savings.at_list_prices.best];
  const presented = keeping("presented", [terms, routesIn(best), alone?.cost, byWeight], () =>
    best ? planner.present(best, alone ?? best, byWeight) : undefined,
  );
  const optimised = explained("best", { ...savings.optimised, best: presented?.bill }, chosen?.changes ?? []);
  const outcome = ({ id, changes }: Scenario): [number, Case] => {
    const all = [...asked.terms, ...changes];
    const found = id === chosen?.id ? optimised : explained(`case ${id}`, planner.solve(all), changes);
    const words = keeping(`words ${id}`, [changes], () => planner.words(changes)[1]);
    return [id, { ...found, words, difference: planner.difference(asked.terms, all) }];
  };
  const range = best && sweep;
  return {
    ...savings,
    ...comparing(terms, asked, savings),
    optimised,
    chosen: chosen?.id,
    base: chosen ? explained("base", planner.solve(asked.terms), []) : optimised,
    terms: keeping("terms", [terms], () => planner.words(terms)[0]),
    saved: planner.saved(terms),
    story: presented?.story,
    today: presented?.story && keeping("today", [], () => planner.todaysRoutes()),
    departures: presented?.departures ?? [],
    verdict: judge(terms, own),
    cases: new Map(asked.cases.map(outcome)),
    sweep: range && planner.sweep(range.byRate, range.provider, Float64Array.from(range.rates)),
    heat: range?.floors.flatMap((floor) =>
      range.rates.map((rate) => ({ ...planner.costAt(range.byBoth, range.provider, rate, floor), floor })),
    ),
    cuts: asked.negotiation ? planner.priceCuts(terms) : undefined,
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
