import { describe, expect, test, vi } from "vitest";
import { checkFormula, Experiment, Run, readLink, Solver, writeLink } from "#pkg/antlane";
import { load, native, solve } from "./support";

const [staged, map] = [load("examples/staged-15.json"), load("examples/six-loads.json")];
const ACO = { weight: "tau^alpha * eta^beta", lay: "if(rank == 1, Q / F, 0)", update: "rho * tau + laid" };
const WRITTEN = [
  ["ACO", { algorithm: "aco" }, ACO],
  [
    "DACO",
    { algorithm: "daco" },
    { ...ACO, weight: `${ACO.weight} * ants * iteration / (ants * iteration + delta * visits * eta / max_eta)` },
  ],
  ["Ant System", { algorithm: "aco", colony: "ant-system" }, { ...ACO, lay: "Q / F" }],
];

describe.each(WRITTEN)("%s written as formulas", (_, builtIn, formulas) => {
  const shared = {
    seed: 3,
    ants: 30,
    iterations: 12,
    alpha: 1.5,
    beta: 2,
    rho: 0.8,
    q: 50,
    initial_pheromone: 0.3,
    lookahead: true,
  };
  const both = [
    { ...shared, ...builtIn },
    { ...shared, algorithm: "aco", ...formulas },
  ];

  test.each([staged, map])("has its chances and τ on $name", (instance) => {
    const runs = both.map((options) => new Run(instance, options, 0));
    for (let iteration = 0; iteration < 12; iteration++) {
      for (const run of runs) run.advance(1, 0);
      for (const layer of ["probability", "pheromone"]) {
        const [wanted, found] = runs.map((run) => [...run.layer(layer, 0)].map((value) => value || 0));
        expect(Math.max(...found.map((value, arc) => Math.abs(value - wanted[arc])))).toBeLessThan(1e-6);
      }
    }
  });

  test("has its mean cost", () => {
    const experiment = new Experiment(staged);
    const [wanted, found] = both.map((options) =>
      Array.from({ length: 50 }, (_, run) => experiment.trial(options, run).cost).reduce((a, b) => a + b),
    );
    expect(found / wanted).toBeCloseTo(1, 2);
  });
});

test.each(load("www/lib/words/starters.json"))(
  "$title.en is one run natively, in wasm and from a link",
  ({ options: formulas }) => {
    const options = { algorithm: "daco", seed: 5, fit: true, ants: 10, iterations: 15, ...formulas };
    const flags = Object.entries(options).map(([key, value]) => `--${key}=${value}`);
    const { settings, ...result } = JSON.parse(native("solve", "examples/six-loads.json", "--json", ...flags));
    expect(result.cost).toBeGreaterThan(0);
    expect(solve(map, options)).toEqual(result);
    expect(solve(...readLink(writeLink(map, settings)))).toEqual(result);
  },
);

test.each([
  ["weight", "tau * prise", 6, /price/],
  ["weight", "tau * F", 6, /F/],
  ["lay", "Q / (F", 4, /\)/],
  ["update", "max(tau)", 0, /max/],
  ["update", `${"(".repeat(30)}tau${")".repeat(30)}`, undefined, /20/],
  ["weight", `tau${" + 1".repeat(200)}`, undefined, /500/],
])("a mistake in %s is placed and named: %s", (part, text, start, words) => {
  const mistake = checkFormula(part, text);
  expect(JSON.stringify(mistake.problem)).toMatch(words);
  expect(mistake.start).toBe(start ?? mistake.start);
  expect(() => new Solver(staged, { algorithm: "aco", [part]: text })).toThrow(words);
});

test.each(["tau - price", "sqrt(0 - price)"])(
  "the weight %s stops the run, naming the edge and the figures",
  (weight) => {
    expect(() => solve(staged, { algorithm: "aco", seed: 1, weight })).toThrow(/e\d+.*price/s);
  },
);

test("an option that is a function is passed over with a warning", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const options = { algorithm: "aco", seed: 1 };
  expect(solve(staged, { ...options, onStep: () => {} })).toEqual(solve(staged, options));
  expect(String(warn.mock.calls)).toContain("onStep");
  warn.mockRestore();
});
