import { readdirSync } from "node:fs";
import fc from "fast-check";
import loadHighs from "highs";
import { expect, test } from "vitest";
import { writeLp } from "#pkg/antlane";
import { load, native, solve } from "./support";

const highs = await loadHighs();
const files = ["tests/cases", "examples"]
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  // Neither solver proves these in a test's time.
  .filter((file) => !file.endsWith("-week.json"))
  .concat("tests/samples/instance-v3.json");

test.each(files)("HiGHS solves the exported program of %s to our optimum", (file) => {
  const program = writeLp(load(file));
  const [theirs, ours] = [highs.solve(program, { mip_rel_gap: 0 }), solve(load(file))];
  expect(theirs.Status.toLowerCase()).toBe(ours.status);
  if (ours.cost !== null)
    expect(Math.abs(theirs.ObjectiveValue - ours.cost)).toBeLessThanOrEqual(1e-7 * (1 + ours.cost));
  expect(program).toBe(native("export", file, "--format=lp"));
});

test("names appear in comments alone", () => {
  const instance = load("tests/cases/markup-in-names.json");
  instance.edges[0].id = "x\nEnd\r\nMaximize \u2028";
  const lines = writeLp(instance).split(/[\r\n]/);
  expect(lines.filter((line) => !/^(\\[ -~]*|[\w +.:<=-]*)$/.test(line))).toEqual([]);
  expect(lines.filter((line) => line === "End")).toHaveLength(1);
});

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const halves = (min, max) => fc.integer({ min, max }).map((count) => count / 2);
const band = fc
  .record({
    min: maybe(halves(0, 20)),
    span: maybe(halves(0, 30)),
    base: maybe(halves(0, 40)),
    rate: halves(0, 24),
    per: maybe(halves(1, 24)),
    minimum: maybe(halves(0, 60)),
  })
  .map(({ span, ...band }) => ({ ...band, max: span === undefined ? undefined : (band.min ?? 0) + span }));
const offer = fc.record({
  tariff: fc.array(band, { minLength: 1, maxLength: 3 }),
  cost: maybe(halves(0, 10)),
  capacity: maybe(halves(8, 40)),
  pooled: fc.constantFrom(true, true, true, false),
});
const LANES = ["ac", "ab", "ab", "bc", "bc"];
const withTariffs = fc
  .tuple(
    fc.array(offer, { minLength: LANES.length, maxLength: LANES.length }),
    fc.array(fc.tuple(fc.constantFrom(...LANES), halves(0, 16)), { minLength: 2, maxLength: 5 }),
    fc.constantFrom(0, 0.1, 0.3),
  )
  .map(([offers, tasks, rate]) => ({
    format: "antlane/2",
    discount: { rate, floor: 0.5 },
    nodes: [..."abc"].map((id) => ({ id })),
    edges: offers.map((offer, at) => ({ ...offer, id: `e${at}`, from: LANES[at][0], to: LANES[at][1] })),
    tasks: tasks.map(([[from, to], demand], at) => ({ id: `t${at}`, from, to, demand })),
  }));

const timetable = fc.record({
  at: fc.array(halves(0, 20), { minLength: 1, maxLength: 2 }),
  every: maybe(halves(10, 24)),
});
const goods = fc.constantFrom("dry", "chilled");
const carriage = fc.record({
  departures: maybe(
    fc.oneof(timetable, fc.record({ at: fc.constant([3, 9]), takes: fc.tuple(halves(0, 30), halves(0, 8)) })),
  ),
  holds: maybe(fc.record({ pallets: halves(8, 24) })),
  time: halves(0, 8),
  chargeable: maybe(fc.constant({ demand: 1, pallets: 0.75 })),
  meets: maybe(maybe(fc.record({ Goods: fc.tuple(goods) }))),
});
const order = fc.record({
  ready: halves(0, 16),
  deadline: maybe(halves(16, 50)),
  sizes: fc.record({ pallets: halves(0, 16) }),
  needs: fc.record({ Goods: goods }),
});
const dispatched = fc
  .tuple(
    withTariffs,
    fc.array(carriage, { minLength: 5, maxLength: 5 }),
    fc.array(order, { minLength: 5, maxLength: 5 }),
  )
  .map(([instance, carriages, orders]) => ({
    ...instance,
    format: "antlane/4",
    horizon: 30,
    nodes: instance.nodes.map((node) => ({ ...node, time: 0.5 })),
    edges: instance.edges.map((edge, at) => ({
      ...edge,
      ...carriages[at],
      pooled: edge.pooled && !!carriages[at].departures,
    })),
    tasks: instance.tasks.map((task, at) => ({ ...task, ...orders[at] })),
  }));

test.each([
  ["tariffs", withTariffs],
  ["timetables, sizes and needs", dispatched],
])("HiGHS agrees on random %s", (_, instances) => {
  let solved = 0;
  const agrees = (instance) => {
    const [program, ours] = [writeLp(instance), solve(instance)];
    let theirs = highs.solve(program, { mip_rel_gap: 0 });
    // HiGHS's presolve can lose the best solution of a program with timetables, or all of them.
    if (theirs.Status === "Infeasible" || theirs.ObjectiveValue > ours.cost + 1e-4)
      theirs = highs.solve(program, { mip_rel_gap: 0, presolve: "off" });
    expect(theirs.Status.toLowerCase()).toBe(ours.status);
    if (ours.cost === null) return;
    expect(theirs.ObjectiveValue).toBeCloseTo(ours.cost, 3);
    solved++;
  };
  fc.assert(fc.property(instances, agrees), { seed: 2013, numRuns: 150 });
  expect(solved).toBeGreaterThan(30);
});
