import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { Run, resolveOptions, vary } from "#pkg/antlane";
import { load, solve } from "./support";

const lessons = readdirSync("lessons").map((name) => load(`lessons/${name}`));

/** What a claim can say of a run at one iteration. */
function measured(run, instance, { measure, edge, task, provider }) {
  const { best, round, history } = run.snapshot();
  const on = (layer, id = edge) => run.layer(layer, 0)[2 * instance.edges.findIndex((each) => each.id === id)];
  const legs = (of = best.tasks) => of.flatMap((each) => each.legs);
  const own = () => legs(best.tasks.filter((each) => each.task === task));
  return {
    traffic: () => on("traffic") / round.ants,
    majority: () => Math.max(...run.layer("traffic", 0).filter((ants) => ants > 0)) / round.ants,
    pheromone: () => Math.exp(on("pheromone")),
    cost: () => best?.cost ?? Infinity,
    list: () => best.list_cost,
    mean: () => round.mean_fitness,
    diversity: () => round.diversity,
    late: () => round.late / round.ants,
    improved: () => history.find(({ best_cost }) => best_cost === best.cost).iteration,
    load: () => legs().filter((leg) => leg.edge === edge).length,
    sharing: () => Math.max(...legs().map(({ sharing }) => sharing)),
    provider: () => own().filter((leg) => leg.provider === provider).length / own().length,
    optimum: () => solve(instance).cost,
  }[measure]();
}

/** Plays a lesson as the page does, and gives each measure that its claims name. `colony` is "rival", or one of the field. */
function watch(lesson, shift, colony) {
  const instance = typeof lesson.instance === "string" ? load(`examples/${lesson.instance}.json`) : lesson.instance;
  const first = resolveOptions(lesson.options, instance);
  const shared = lesson.rival?.algorithm === "mmas" ? { seed: first.seed, iterations: first.iterations } : first;
  const own = colony === "rival" ? { ...shared, ...lesson.rival } : { ...lesson.options, ...lesson.field?.[colony] };
  const options = { ...own, seed: own.seed + shift };
  const wanted = lesson.claims.flatMap((claim) =>
    [claim.less, claim.more].filter((side) => side.measure && side.colony === colony).map((side) => [side, claim.act]),
  );
  const found = new Map();
  let run = new Run(instance, options, 0);
  for (const [place, act] of lesson.acts.entries()) {
    const varied = { ...vary(instance, act.changes ?? []), pooled: act.pooled ?? instance.pooled };
    if (act.restart) run = new Run(varied, options, 0);
    else if (act.changes) run.change(varied, options, 0);
    for (let iteration = run.advance(0, 0); iteration < act.until; ) {
      iteration = run.advance(1, 0);
      for (const [side] of wanted.filter(([{ at }, only]) => at === iteration && (only ?? place) === place))
        found.set(side, measured(run, instance, side));
    }
  }
  run.free();
  return [...found];
}

// A claim's `seeds` is the share of other seeds on which it must hold, or says that it holds of their mean.
test.each(lessons.filter(({ table }) => !table))("the claims of $id hold for its own seed and over many", (lesson) => {
  const colonies = [undefined, ...(lesson.rival ? ["rival"] : []), ...(lesson.field?.keys() ?? [])];
  const measure = (shift) => new Map(colonies.flatMap((colony) => watch(lesson, shift, colony)));
  const length = lesson.field ? 20 : 100;
  const [shown, runs] = [measure(0), Array.from({ length }, (_, seed) => measure(1000 + seed))];
  expect(lesson.claims.length).toBeGreaterThan(0);
  for (const { less, more, seeds } of lesson.claims) {
    const margin = (run) => (run.get(more) ?? more) - (run.get(less) ?? less);
    const [about, margins] = [JSON.stringify({ less, more }), runs.map(margin)];
    if (seeds !== "only mean") expect.soft(margin(shown), about).toBeGreaterThan(0);
    if (typeof seeds === "string")
      expect
        .soft(
          margins.reduce((a, b) => a + b),
          about,
        )
        .toBeGreaterThan(0);
    else expect.soft(margins.filter((each) => each > 0).length / length, about).toBeGreaterThanOrEqual(seeds);
  }
});

test.each(lessons)(
  "$id is whole, in both languages",
  ({ title, summary, scene, question, choices, answer, acts, conclusion }) => {
    for (const { en, zh } of [title, summary, scene, question, ...choices, ...acts.map(({ say }) => say), conclusion]) {
      expect(en).toMatch(/[a-z]|\d/);
      expect(zh).toMatch(/\p{Script=Han}/u);
    }
    expect(choices[answer]).toBeDefined();
  },
);
