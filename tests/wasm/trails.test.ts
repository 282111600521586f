import { expect, test } from "vitest";
import { Run, readLink, resolveOptions, vary, writeLink } from "#pkg/antlane";
import { load, solve } from "./support";

const europe = load("examples/six-loads.json");
const FITTED = { algorithm: "daco", seed: 1, fit: true, ants: 30 };

function played(instance, options, iterations) {
  const run = new Run(instance, options, 0);
  run.advance(iterations, 60);
  return run;
}

test("fitted options give the same run however they travel", () => {
  const options = { ...FITTED, iterations: 20 };
  const expected = solve(europe, options);
  const [linked, settings] = readLink(writeLink(europe, options));
  for (const given of [resolveOptions(options), resolveOptions(options, europe), settings])
    expect(solve(linked, given)).toEqual(expected);
});

test("the unfitted Ant Colony System gets its τ₀ from the instance, however its options travel", () => {
  const options = { algorithm: "aco", colony: "acs", seed: 1, fit: false, lookahead: true };
  expect(solve(europe, resolveOptions(options))).toEqual(solve(europe, options));
});

test("the scale holds through a run, a change and a rewind, and the trails stay on it", () => {
  const run = played(europe, FITTED, 0);
  const { full_trail } = run.trails();
  run.advance(1000, 60);
  expect(Math.max(...run.laidPheromone(0).filter(Number.isFinite)) / full_trail).toBeCloseTo(1, 0);
  while (!run.seek(40, 1));
  run.change(undefined, { ...FITTED, rho: 0.5 }, 0);
  run.advance(3, 60);
  expect(run.trails().full_trail).toBe(full_trail);
});

test("an arc's history is the pheromone that it had", () => {
  const [run, seen] = [played(europe, { ...FITTED, iterations: 250 }, 0), []];
  for (let iteration = 0; iteration <= 250; iteration++) {
    run.advance(Math.min(1, iteration), 60);
    seen.push([run.layer("pheromone", 1)[14], run.strongestPheromone()[14]]);
  }
  for (const [view, task] of [1, undefined].entries()) {
    const history = run.pheromoneHistory([14], task);
    expect([history[0].iteration, history.at(-1).iteration, history.length > 100]).toEqual([0, 250, true]);
    for (const { iteration, values } of history) expect(values[0]).toBeCloseTo(seen[iteration][view], 5);
  }
});

test("deposits are the fittest plan's arcs, and no ant or deposit is left on a closed edge", () => {
  const run = played(europe, FITTED, 100);
  const arcs = run.snapshot().fittest.tasks[0].legs.map(({ arc }) => arc);
  expect(run.trails(0).deposits).toEqual(arcs.toSorted((a, b) => a - b));
  const edge = arcs[1] >> 1;
  const edgesShown = ({ footprints, deposits }) =>
    [...footprints.flatMap(({ moves }) => moves.map(({ arc }) => arc)), ...deposits].map((arc) => arc >> 1);
  expect(edgesShown(run.trails())).toContain(edge);
  run.change(vary(europe, [{ kind: "ban_edge", edge: europe.edges[edge].id }]), FITTED, 1);
  expect(edgesShown(run.trails())).not.toContain(edge);
});

test("footprints show a step back, and a lost ant on the task that it was lost on", () => {
  const lure = load("tests/cases/dead-end-lure.json");
  const { moves } = played(lure, { algorithm: "aco", seed: 1, fit: false, backtrack: true }, 1).trails().footprints[0];
  const back = moves.findIndex((move) => move.back);
  expect(moves[back].arc).toBe(moves[back - 1].arc ^ 1);
  const inOrder = { ...FITTED, heuristic: "price" };
  const { footprints, trouble } = played(load("tests/cases/infeasible-together.json"), inOrder, 1).trails();
  expect(new Set(footprints.filter(({ lost }) => lost).map(({ task }) => task))).toEqual(new Set([2]));
  expect(trouble).toEqual({ kind: "crowded", lost: 1, task: 2 });
});

test("the first example's colony raises no alarm while it learns the way", () => {
  for (let seed = 1; seed <= 20; seed++)
    for (const iterations of [1, 2, 4, 10])
      expect(
        played(load("examples/three-loads.json"), { algorithm: "daco", seed, fit: false, q: 40 }, iterations).trails()
          .trouble,
      ).toBeUndefined();
});

test.each([
  ["six-loads", { algorithm: "daco", seed: 1, fit: false }, "dead_ends"],
  ["six-loads", { algorithm: "daco", seed: 1, fit: false, lookahead: true, backtrack: true }, "faint"],
  ["six-loads", { ...FITTED, alpha: 0 }, "ignored"],
  ["six-loads", FITTED, undefined],
  ["three-loads", { algorithm: "daco", seed: 1, fit: false, q: 40 }, undefined],
  ["staged-7", { algorithm: "daco", seed: 1 }, undefined],
  [
    "staged-30",
    { algorithm: "aco", seed: 1, fit: false, iterations: 75, initial_pheromone: 0.9, rho: 0.95, q: 1, beta: 10 },
    undefined,
  ],
])("the trouble with %s under %o is %s", (name, options, kind) => {
  for (const iterations of [1, 3, 10])
    expect(played(load(`examples/${name}.json`), options, iterations).trails().trouble?.kind).toBe(kind);
});
