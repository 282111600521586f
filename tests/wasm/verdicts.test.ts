import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Experiment, verdicts } from "#pkg/antlane";
import { load, native, solve } from "./support";

const judge = (...all) => verdicts(all.map((costs, place) => ({ instance: "i", contender: "abc"[place], costs })));
const folder = mkdtempSync(join(tmpdir(), "antlane-"));
afterAll(() => rmSync(folder, { recursive: true }));

// From scipy.stats.mannwhitneyu in SciPy 1.17, with a very large cost for a run that has no plan.
const SCIPY = [
  [[1, 2, 3, 4, 9], [5, 6, 7, 8, 10, 11], 0.05194805195],
  [[3, 3, 4, 5, 5, 5, 7], [3, 5, 6, 6, 7, 7, 9, 9], 0.05934643879],
  [
    [
      105, 107, 95, 107, 102, 102, 104, 99, 109, 95, 99, 100, 103, 101, 96, 95, 95, 95, 97, 109, 97, 104, 106, 98, 99,
      101, 98, 109, 97, 108, 106, 107, 96, 100, 104, 102, 104, 105, 104, 95,
    ],
    [
      113, 106, 112, 102, 103, 112, 100, 99, 103, 108, 99, 111, 103, 101, 106, 112, 112, 111, 102, 98, 110, 109, 110,
      98, 98, 106, 103, 104, 112, 101, 106, 103, 102, 110, 100,
    ],
    0.002179190814,
  ],
  [[10, 12, null, 11, null, 15, 13, null, 14, 12], [9, 10, 11, 10, 12, null, 9, 8, 10, 11], 0.0104542637],
  [[5, 5, 5, 5], [5, 5, 5, 5.5], 0.4532547048],
];

test.each(SCIPY)("p is SciPy's for %j against %j", (a, b, p) => {
  expect(judge(a, b)[0].p / p).toBeCloseTo(1, 6);
});

test("Holm's correction multiplies the smallest p most, and keeps their order", () => {
  const all = judge(
    SCIPY[2][0],
    SCIPY[2][1],
    SCIPY[2][1].map((cost) => cost + 1.5),
  ).sort((a, b) => a.p - b.p);
  const [least, middle, most] = all.map(({ p }) => p);
  const wanted = [3 * least, Math.max(3 * least, 2 * middle), Math.max(3 * least, 2 * middle, most)];
  expect(all.map(({ p_adjusted }) => p_adjusted)).toEqual(wanted.map((p) => expect.closeTo(Math.min(1, p), 12)));
});

test("a contender is told from itself about once in twenty, and an interval misses 0 as often", () => {
  const experiment = new Experiment(load("examples/staged-15.json"));
  let run = 0;
  const twenty = () =>
    Array.from(
      { length: 20 },
      () =>
        experiment.trial({ algorithm: "aco", seed: 1, fit: false, ants: 10, iterations: 3, lookahead: true }, run++)
          .cost,
    );
  const all = Array.from({ length: 600 }, () => judge(twenty(), twenty())[0]);
  for (const isFalse of [({ p }) => p < 0.05, ({ low, high }) => low > 0 || high < 0])
    expect(Math.abs(all.filter(isFalse).length / all.length - 0.05)).toBeLessThan(0.025);
});

test("an equal budget refits the colonies, so MAX-MIN still beats Ant System", () => {
  const contenders = ["ant-system", "max-min"].map((name) => `--contender=${name}=--algorithm aco --colony ${name}`);
  const found = JSON.parse(
    native(
      "compare",
      "examples/six-loads.json",
      "--heuristic=price",
      "--evaluations=6000",
      "--runs=6",
      "--json",
      ...contenders,
    ),
  );
  expect(found.verdicts[0]).toMatchObject({ a: "ant-system", b: "max-min" });
  expect(found.verdicts[0].low).toBeGreaterThan(0.1);
});

test("rows from two machines give the report that one would", () => {
  const compare = (name, ...flags) =>
    JSON.parse(
      native(
        "compare",
        "examples/staged-7.json",
        "examples/staged-15.json",
        "--algorithms=aco,daco",
        "--json",
        `--runs-csv=${join(folder, name)}`,
        ...flags,
      ),
    );
  const whole = compare("all.csv", "--runs=10");
  compare("a.csv", "--runs=4");
  compare("b.csv", "--runs=6", "--seed=5");
  const parts = ["a.csv", "b.csv"].map((name) => join(folder, name));
  expect(whole.verdicts).toHaveLength(2);
  expect(JSON.parse(native("report", ...parts, "--json")).verdicts).toEqual(whole.verdicts);
  const saved = readFileSync(join(folder, "all.csv"), "utf8")
    .replaceAll(",", ";")
    .replace(/(\d)\.(\d)/g, "$1,$2");
  writeFileSync(join(folder, "saved.csv"), `${saved};;;\n`);
  expect(JSON.parse(native("report", join(folder, "saved.csv"), "--json")).verdicts).toEqual(whole.verdicts);
  expect(native("report", ...parts, "--format=booktabs")).toMatch(/\\toprule.*daco.*\\bottomrule/s);
  expect(readFileSync(parts[0], "utf8")).toMatch(/instance,contender,seed,cost,evaluations,seconds,/);
});

test("two instances of one name are not reported as one", () => {
  const path = join(folder, "twins.csv");
  writeFileSync(path, "instance,contender,seed,cost,optimum\nn,aco,1,190,187\nn,aco,2,300,249.5\n");
  expect(() => native("report", path)).toThrow(/row 3.*two instances share that name/s);
});

test("a budget that is no multiple of the ants is still spent", () => {
  const flags = ["--algorithms=aco,mmas", "--runs=1", "--evaluations=150", "--json"];
  const { rows } = JSON.parse(native("compare", "examples/staged-7.json", ...flags));
  expect(rows.map(({ ants, iterations }) => ants * iterations)).toEqual([150, 150]);
});

test("a history has a row for each iteration, and ends at the result", () => {
  const path = join(folder, "history.csv");
  native("solve", "examples/staged-7.json", "--algorithm=daco", "--seed=2", `--history=${path}`);
  const [head, ...rows] = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(","));
  expect(rows).toHaveLength(60);
  expect(head).toEqual(expect.arrayContaining(["instance", "alpha", "seed"]));
  expect(Number(rows.at(-1)[head.indexOf("best")])).toBeCloseTo(
    solve(load("examples/staged-7.json"), { algorithm: "daco", seed: 2 }).cost,
    9,
  );
});
