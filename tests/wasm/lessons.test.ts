import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { Experiment, Run, resolveOptions, vary, verdicts } from "#pkg/antlane";
import { withoutSharing } from "../../www/instance/tariffs";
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
    busiest: () => Math.max(...legs().map((leg) => legs().filter((other) => other.edge === leg.edge).length)),
    sharing: () => Math.max(...legs().map(({ sharing }) => sharing)),
    provider: () => own().filter((leg) => leg.provider === provider).length / own().length,
    optimum: () => solve(instance).cost,
  }[measure]();
}

const instanceOf = ({ instance }) => (typeof instance === "string" ? load(`examples/${instance}.json`) : instance);

/**
 * Plays a lesson as the page does, and gives each measure that its claims name. `colony` is "rival", or one of the field.
 * `tried` is where the challenge's slider stands.
 */
function watch(lesson, shift, colony, tried) {
  const { sharing, ...rival } = lesson.rival ?? {};
  const key = tried === undefined ? undefined : lesson.challenge.slider;
  const slid = key && key !== "rate" ? { [key]: tried } : {};
  const given = vary(instanceOf(lesson), key === "rate" ? [{ kind: "terms", rate: tried }] : []);
  const instance = colony === "rival" && sharing === false ? withoutSharing(given) : given;
  const [ofFirst, ofRival] = lesson.about === "rival" ? [{}, slid] : [slid, {}];
  const first = resolveOptions({ ...lesson.options, ...ofFirst }, given);
  const { seed, ants, iterations } = first;
  const shared = rival.algorithm === "mmas" ? { seed, ants, iterations } : first;
  const own =
    colony === "rival"
      ? { ...shared, ...rival, ...ofRival }
      : { ...lesson.options, ...ofFirst, ...lesson.field?.[colony] };
  const options = { ...own, seed: own.seed + shift };
  const wanted = lesson.claims
    .filter((claim) => claim.tried === tried)
    .flatMap(({ less, more, act }) =>
      [less, more].filter((side) => side.measure && side.colony === colony).map((side) => [side, act]),
    );
  if (wanted.length === 0) return [];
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
  const tries = [...new Set(lesson.claims.map(({ tried }) => tried))];
  const measure = (shift) =>
    new Map(colonies.flatMap((colony) => tries.flatMap((tried) => watch(lesson, shift, colony, tried))));
  const length = lesson.id === "week" ? 4 : lesson.field ? 10 : 100;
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
  ({ title, summary, scene, question, choices, answer, acts, conclusion, challenge }) => {
    for (const { en, zh } of [
      title,
      summary,
      scene,
      question,
      ...choices,
      ...acts.map(({ say }) => say),
      conclusion,
      challenge.say,
    ]) {
      expect(en).toMatch(/[a-z]|\d/);
      expect(zh).toMatch(/\p{Script=Han}/u);
    }
    expect(choices[answer]).toBeDefined();
  },
);

test.each(lessons)("each page of $id has a claim at the iteration where it rests", ({ acts, claims }) => {
  const unchecked = acts.filter(
    ({ until }, place) =>
      until > 0 &&
      !claims.some(
        ({ less, more, act = place, tried }) =>
          act === place && tried === undefined && [less.at, more.at].includes(until),
      ),
  );
  expect(unchecked).toEqual([]);
});

test("DACO cannot be told from ACO, and loses to it with α = 3, as their lesson says", () => {
  const lesson = lessons.find(({ id }) => id === "daco-wins");
  const experiment = new Experiment(instanceOf(lesson));
  const judged = ({ contest }) =>
    verdicts(
      contest.map(({ name, options }) => ({
        instance: "",
        contender: name,
        costs: Array.from(
          { length: 200 },
          (_, run) => experiment.trial({ ...lesson.options, seed: 1, ...options }, run).cost,
        ),
      })),
    )[0];
  const [even, tuned] = lesson.acts.slice(1).map(judged);
  expect(even.sentence.en).toMatch(/^These runs cannot tell/);
  expect(lesson.acts[1].say.en).toContain(`p is ${even.p.toFixed(2)}`);
  expect(tuned.sentence.en).toMatch(/^ACO, α = 3 is [\d.]+% cheaper than DACO/);
});
