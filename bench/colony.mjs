import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { duration, finish, freshWasm, inTurns, milliseconds, native, reference, rounded, skipped } from "./shared.mjs";

const FILE = "examples/staged-30.json";
/** The third row of the paper's Table 1. */
const OPTIONS = /** @type {const} */ ({
  ants: 300,
  iterations: 75,
  alpha: 9,
  beta: 10,
  rho: 0.95,
  q: 1,
  initial_pheromone: 0.9,
  delta: 30,
  fit: false,
});
const FLAGS = Object.entries(OPTIONS).map(([key, value]) => `--${key.replace("_", "-")}=${value}`);

/** @param {import("./shared.mjs").Report} report */
export async function speed(report) {
  const [wasm, instance] = [await freshWasm(), JSON.parse(readFileSync(FILE, "utf8"))];
  const ours = (/** @type {number} */ seed) =>
    milliseconds(() => finish(new wasm.Solver(instance, { ...OPTIONS, algorithm: "daco", seed })));
  inTurns(10, ours);
  if (reference) {
    const plain = await import(pathToFileURL(join(reference, "plain_colony.mjs")).href);
    const [mine = 0, theirs = 0] = inTurns(9, ours, (seed) =>
      milliseconds(() => plain.run(instance, { ...OPTIONS, c: 0.9, Q: 1, seed: seed + 1 })),
    );
    const ratio = theirs / mine;
    report({
      what: "DACO in wasm against plain JavaScript",
      ours: duration(mine),
      peer: duration(theirs),
      result: `${rounded(ratio)}× faster`,
      target: "50×",
      met: ratio >= 50,
    });
  } else report(skipped("DACO in wasm against plain JavaScript"));

  const experiment = new wasm.Experiment(instance);
  const runs = [0, 1, 2, 3, 4];
  const [inWasm = 0, natively = 0] = inTurns(
    15,
    () =>
      runs.reduce(
        (sum, run) => sum + experiment.trial({ ...OPTIONS, algorithm: "daco", seed: 1 }, run).seconds * 1000,
        0,
      ) / runs.length,
    () =>
      1000 *
      native("compare", FILE, `--runs=${runs.length}`, "--algorithms=daco", "--threads=1", ...FLAGS).rows[0].seconds,
  );
  const ratio = inWasm / natively;
  report({
    what: "The same against our native build",
    ours: duration(inWasm),
    peer: duration(natively),
    result: `${rounded(ratio)}× the time`,
    target: "1.5×",
    met: ratio <= 1.5,
  });
}

/**
 * The paper's rule with fitted settings, on a two-way map. Plain JavaScript has look-ahead, and no backtracking.
 * @param {import("./shared.mjs").Report} report
 */
export async function fitted(report) {
  if (!reference) return report(skipped("Fitted DACO"));
  const [wasm, plain] = [await freshWasm(), await import(pathToFileURL(join(reference, "plain_colony.mjs")).href)];
  for (const name of ["instances/map-n100-m10-spread", "instances/map-n30-m6"]) {
    const instance = JSON.parse(readFileSync(join(reference, `${name}.json`), "utf8"));
    const options = wasm.resolveOptions({ algorithm: "daco", heuristic: "price" }, instance);
    const [ours = 0, theirs = 0] = inTurns(
      3,
      (seed) => milliseconds(() => finish(new wasm.Solver(instance, { ...options, seed }))),
      (seed) =>
        milliseconds(() => plain.run(instance, { ...options, c: options.initial_pheromone, Q: options.q, seed })),
    );
    report({
      what: `Fitted DACO with η from price, in wasm, against plain JavaScript with look-ahead, \`${name}\``,
      ours: duration(ours),
      peer: duration(theirs),
      result: `${rounded(theirs / ours)}× faster`,
      target: "25×",
      met: theirs >= 25 * ours,
    });
  }
}

/** @param {import("./shared.mjs").Report} report */
export async function formulas(report) {
  const wasm = await freshWasm();
  const written = {
    weight: "tau^alpha * eta^beta * ants * iteration / (ants * iteration + delta * visits * eta / max_eta)",
    lay: "if(rank == 1, Q / F, 0)",
    update: "rho * tau + laid",
  };
  for (const [file, settings] of /** @type {const} */ ([
    [FILE, OPTIONS],
    ["examples/six-loads.json", { iterations: 60 }],
    ["examples/pooled-week.json", { ants: 60, iterations: 60 }],
  ])) {
    const timed = (/** @type {object} */ own) => (/** @type {number} */ seed) =>
      milliseconds(() => finish(new wasm.Solver(readFileSync(file), { ...settings, algorithm: "daco", seed, ...own })));
    const [own = 0, builtIn = 0] = inTurns(7, timed(written), timed({}));
    report({
      what: `DACO as formulas against the built-in one, \`${file}\``,
      ours: duration(own),
      peer: duration(builtIn),
      result: `${rounded(own / builtIn)}× the time`,
      target: "3×",
      met: own <= 3 * builtIn,
    });
  }
}

/** @param {import("./shared.mjs").Report} report */
export async function solverMemory(report) {
  const [wasm, text, sizes] = [await freshWasm(), readFileSync(FILE, "utf8"), /** @type {number[]} */ ([])];
  for (let cycle = 1; cycle <= 100; cycle++) {
    const run = new wasm.Run(text, { ...OPTIONS, algorithm: "daco", seed: cycle }, 0);
    run.advance(OPTIONS.iterations, 60);
    run.snapshot();
    run.free();
    finish(new wasm.Solver(text));
    if (cycle === 10 || cycle === 100) sizes.push(wasm.memory.buffer.byteLength / 2 ** 20);
  }
  const [early = 0, late = 0] = sizes;
  report({
    what: "Wasm memory after 100 load, run and reset cycles against 10",
    ours: `${rounded(late)} MB`,
    peer: `${rounded(early)} MB`,
    result: `${rounded(late / early)}×`,
    target: "1×",
    met: late <= early,
  });
}

/** @param {import("./shared.mjs").Report} report */
export function cores(report) {
  const on = (/** @type {number} */ threads) => () =>
    milliseconds(() => native("compare", FILE, "--runs=20", `--threads=${threads}`, ...FLAGS));
  const [two = 0, one = 0] = inTurns(5, on(2), on(1));
  report({
    what: "`compare` on two cores against one",
    ours: duration(two),
    peer: duration(one),
    result: `${rounded(one / two)}× faster`,
    target: "1.7×",
    met: one / two >= 1.7,
  });
}

/**
 * @param {"map" | "staged"} shape
 * @param {number} nodes
 */
async function atSize(shape, nodes) {
  const wasm = await freshWasm();
  const instance = wasm.generate({ shape, nodes, tasks: 3, seed: 1 });
  const [text, options] = [
    JSON.stringify(instance),
    /** @type {const} */ ({ algorithm: "daco", seed: 1, fit: false, lookahead: true }),
  ];

  // Traffic counts only finished plans, so the steps of lost ants are taken to be as many.
  const run = new wasm.Run(text, options, 0);
  let steps = 0;
  for (let done = false; !done; ) {
    run.advance(1, 0);
    const { round: { ants = 0, lost = 0 } = {}, ...snapshot } = run.snapshot();
    const finished = (run.layer("traffic") ?? new Float64Array()).reduce((sum, count) => sum + (count || 0), 0);
    steps += (finished * ants) / Math.max(1, ants - lost);
    done = snapshot.done;
  }
  const nanoseconds = () => {
    const solver = new wasm.Solver(text, options);
    return (1e6 * milliseconds(() => finish(solver))) / steps;
  };

  // Memory comes in pages and is reused, so many solvers are kept at once, after a few to fill what is free.
  const other = await freshWasm();
  const keep = (/** @type {number} */ count) =>
    Array.from({ length: count }, () => {
      const solver = new other.Solver(text, options);
      solver.step();
      return solver;
    });
  const [count, early] = [Math.ceil(30_000 / nodes), keep(3)];
  const before = other.memory.buffer.byteLength;
  const solvers = [...early, ...keep(count)];
  const bytes = (other.memory.buffer.byteLength - before) / count / (instance.edges.length * instance.tasks.length);
  for (const solver of solvers) solver.free();
  return { nanoseconds, bytes };
}

/** @param {import("./shared.mjs").Report} report */
export async function scaling(report) {
  for (const shape of /** @type {const} */ (["staged", "map"])) {
    const sizes = [await atSize(shape, 30), await atSize(shape, 300), await atSize(shape, 3000)];
    const measures = [
      { what: "Time per ant step", unit: "ns", figures: inTurns(15, ...sizes.map(({ nanoseconds }) => nanoseconds)) },
      { what: "Memory per edge-task pair", unit: "B", figures: sizes.map(({ bytes }) => bytes) },
    ];
    for (const {
      what,
      unit,
      figures: [small = 0, ...large],
    } of measures) {
      const ratios = large.map((figure) => figure / small);
      report({
        what: `${what}, ${shape}, at 300 and 3,000 nodes against 30`,
        ours: `${large.map(rounded).join(" and ")} ${unit}`,
        peer: `${rounded(small)} ${unit}`,
        result: ratios.map((ratio) => `${rounded(ratio)}×`).join(" and "),
        target: "2×",
        met: ratios.every((ratio) => ratio <= 2),
      });
    }
  }
}
