import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkPlan, readInstance, readLink, Solver, writeLink } from "#pkg/antlane";
import { load, native, solve } from "./support";

const staged = load("examples/staged-7.json");

describe("a seed gives the same run natively and in wasm", () => {
  const runs = [
    ["examples/staged-7.json", { algorithm: "aco", seed: 1, fit: false }],
    ["examples/staged-15.json", { algorithm: "daco", seed: 2 ** 53 - 1, deposit: "all", alpha: 1.5 }],
    [
      "examples/staged-30.json",
      { algorithm: "daco", seed: 3, lookahead: true, iterations: 400, initial_pheromone: 0.9 },
    ],
    ["tests/cases/huge-prices.json", { algorithm: "daco", seed: 4, deposit: "best-so-far", beta: 10 }],
    ...["mmas", "ga", "enumeration", "exact"].map((algorithm) => ["examples/staged-30.json", { algorithm, seed: 6 }]),

    ["examples/six-loads.json", { algorithm: "daco", seed: 7, fit: true, iterations: 60 }],
    ["examples/six-loads.json", { algorithm: "aco", seed: 8, fit: false, backtrack: true }],
    ["examples/dated-week.json", { algorithm: "daco", seed: 9, iterations: 10, beta: 2.5, local_search: true }],
    ["tests/cases/infeasible-deadline.json", { algorithm: "aco", seed: 5 }],
  ];
  test.each(runs)("%s %o", (file, options) => {
    const flags = Object.entries(options).map(([key, value]) => `--${key.replace("_", "-")}=${value}`);
    const { settings, ...result } = JSON.parse(native("solve", file, "--json", ...flags));
    expect(solve(load(file), options)).toEqual(result);
    if (options.fit) expect(solve(load(file), settings)).toEqual(result);
  });
});

test("the exact search is the same on two cores as on one", () => {
  const week = load("examples/pooled-week.json");
  const [part, folder] = [{ ...week, tasks: week.tasks.slice(0, 20) }, mkdtempSync(join(tmpdir(), "antlane-"))];
  writeFileSync(join(folder, "week.json"), JSON.stringify(part));
  const result = JSON.parse(native("solve", join(folder, "week.json"), "--json", "--seed=1", "--time-limit=600"));
  rmSync(folder, { recursive: true });
  expect(result.iterations).toBeGreaterThan(3);
  expect(solve(part, { seed: 1, time_limit: 600 })).toEqual(result);
});

test("an instance may be an object, text or bytes", () => {
  const bytes = readFileSync("examples/staged-7.json");
  const results = [staged, String(bytes), bytes].map((instance) => solve(instance, { algorithm: "daco", seed: 1 }));
  expect(results).toEqual([results[0], results[0], results[0]]);
  expect(checkPlan(staged, results[0].routes)).toEqual({ cost: results[0].cost, broken: [] });
});

test("a drawn seed is shown and repeats the run", () => {
  const first = solve(staged, { algorithm: "daco" });
  expect(solve(staged, { algorithm: "daco", seed: first.seed })).toEqual(first);
});

test("a finished run can be continued", () => {
  const solver = new Solver(staged, { algorithm: "daco", seed: 1, fit: false, iterations: 5 });
  for (let step = 0; step < 9; step++) solver.step();
  expect(solver.iteration).toBe(5);
  solver.set({ iterations: 30 });
  while (!solver.done) solver.step();
  expect(solver.result()).toEqual(solve(staged, { algorithm: "daco", seed: 1, fit: false }));
});

test("bad input throws an Error that names the cause, and the module stays usable", () => {
  const loop = { ...staged };
  loop.name = loop;
  const withCost = (cost) => ({ ...staged, edges: [{ ...staged.edges[0], cost }] });
  const refusals = [
    [withCost(-1), {}, /^edge "e1", cost: -1 is negative/],
    [withCost(Number.NaN), {}, /"NaN" is not a finite number/],
    [withCost(Number.POSITIVE_INFINITY), {}, /"Infinity" is not a finite number/],
    [loop, {}, /cannot be read/],
    [undefined, {}, /cannot be read/],
    ["{", {}, /not valid JSON/],
    [staged, { antz: 3 }, /Did you mean "ants"/],
    [staged, { ants: 2.5 }, /ants: 2.5 is out of range/],
    [staged, { rho: "high" }, /"rho": "high" is not allowed/],
    [staged, { algorithm: "bees" }, /Choose one of/],
    [staged, 7, /not an object/],
  ];
  for (const [instance, options, message] of refusals) {
    expect(() => new Solver(instance, options)).toThrow(Error);
    expect(() => new Solver(instance, options)).toThrow(message);
  }
  expect(solve(staged, { algorithm: "aco", seed: 1 }).status).toBe("feasible");
});

test("a task called __proto__ keeps its own figures", () => {
  const text = readFileSync("tests/cases/markup-in-names.json", "utf8").replace(
    /"cost": ?4/,
    '"cost":{"__proto__":14,"*":4}',
  );
  expect(solve(readInstance(text), { algorithm: "aco" }).cost).toBe(21);
});

test("versions 3 and 4 of the link still open, and the newest is written", () => {
  const sample = (name) => readLink(readFileSync(`tests/samples/link-${name}.txt`, "utf8").trim());
  const [instance, settings] = sample("v3");
  expect(settings).toMatchObject({ colony: "acs", q0: 0.6, xi: 0.2, seed: 42 });
  expect(sample("v3-formula")[1].weight).toBe("tau / price");
  expect(sample("v4")[1]).toMatchObject({ heuristic: "regret", deposit: "by-task", local_search: true });
  expect(writeLink(instance, settings)).toMatch(/^4\./);
  expect(() => readLink("5.abc")).toThrow("version 5");
});
