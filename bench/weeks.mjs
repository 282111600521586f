// The exact solver at a planner's sizes, natively: against the first release, against HiGHS, and as the loads grow.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import loadHighs from "highs";
import {
  binary,
  duration,
  finish,
  freshWasm,
  inTurns,
  measured,
  megabytes,
  milliseconds,
  reference,
  released,
  rounded,
  scratchFile,
  skipped,
} from "./shared.mjs";

/** @typedef {import("../pkg/antlane.js").InstanceFile} InstanceFile */
/** @typedef {{cost: number | null, lower_bound: number, status: string}} Found */

const FIRST_RELEASE = "7549860";
const HIGHS_SECONDS = 60;
/** @type {[name: string, gap: number][]} The gaps aimed at with timetables, where that is not 1%. */
const MOST_GAPS = [
  ["c50", 0.002],
  ["c45", 0.007],
  ["dated-n25-m80", 0.003],
  ["dated-n40-m400", 0.03],
];

const weekFile = (/** @type {string} */ name) => join(reference ?? "", "weeks", `${name}.json`);
/** @type {(name: string) => InstanceFile} */
const week = (name) => JSON.parse(readFileSync(weekFile(name), "utf8"));
const gap = (/** @type {Found} */ { cost, lower_bound }) => (cost === null ? 1 : 1 - lower_bound / cost);
const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(2)}%`;

/** @type {(program: string, file: string, seconds: number) => Promise<Found & {time: number, bytes: number}>} */
async function solve(program, file, seconds) {
  const { output, time, bytes } = await measured(program, "solve", file, `--time-limit=${seconds}`, "--json");
  return { ...JSON.parse(output), time, bytes };
}

/** The week with a price for each load on each edge. Its tariffs have one band each. */
function inFirstFormat(/** @type {string} */ name) {
  const { providers, nodes, edges, tasks } = week(name);
  const priced = edges.map(({ tariff, ...edge }) => {
    const { rate = 0, minimum = 0 } = tariff?.[0] ?? {};
    const price = (/** @type {number} */ demand) => Number(Math.max(minimum, rate * demand).toFixed(4));
    return { ...edge, cost: Object.fromEntries(tasks.map(({ id, demand = 0 }) => [id, price(demand)])) };
  });
  const plain = nodes.map(({ id, cost, time }) => ({ id, cost, time }));
  return scratchFile(
    `${name}.json`,
    JSON.stringify({ format: "antlane/1", providers, nodes: plain, edges: priced, tasks }),
  );
}

/** @param {import("./shared.mjs").Report} report */
export async function weeks(report) {
  if (!reference) return report(skipped("Weeks against the first release"));
  const [peer, small] = [released(FIRST_RELEASE), inFirstFormat("week-n25-m40")];
  const [ours, theirs] = [await solve(binary, small, 120), await solve(peer, small, 120)];
  report({
    what: "Proof of `week-n25-m40`, against the first release",
    ours: duration(ours.time),
    peer: duration(theirs.time),
    result: `${rounded(theirs.time / ours.time)}× as soon`,
    target: "5×",
    met: ours.status === "optimal" && theirs.time >= 5 * ours.time,
  });
  for (const name of ["week-n40-m80", "week-n40-m150", "week-n60-m200"]) {
    const file = inFirstFormat(name);
    const [ours, theirs] = [gap(await solve(binary, file, 2)), gap(await solve(peer, file, 10))];
    report({
      what: `Gap on \`${name}\` at 2 s, against the first release at 10 s`,
      ours: percent(ours),
      peer: percent(theirs),
      result: `${rounded(ours / theirs)}× its gap`,
      target: "1×",
      met: ours <= theirs,
    });
  }
  const name = "week-n60-m1000";
  const [long, old] = [
    await solve(binary, weekFile(name), 30),
    await solve(peer, inFirstFormat(name), 30).catch(() => undefined),
  ];
  const soon = await solve(binary, weekFile(name), 1);
  report({
    what: `\`${name}\` at 1 s and 30 s, against the first release`,
    ours: `${percent(gap(soon))} and ${percent(gap(long))}, in ${megabytes(long.bytes)}`,
    peer: old ? percent(gap(old)) : "refuses it",
    result: `a plan within ${duration(soon.time)}`,
    target: "a plan in 3 s; 3% in 1 GB",
    met: soon.cost !== null && soon.time <= 3000 && gap(long) <= 0.03 && long.bytes < 2 ** 30,
  });
}

/** @param {import("./shared.mjs").Report} report */
export async function pooled(report) {
  if (!reference) return report(skipped("Pooled weeks against HiGHS"));
  for (const name of ["pooled-n12-m10", "pooled-n25-m20", "pooled-n25-m40", "pooled-n40-m150"]) {
    const [wasm, later] = [await freshWasm(), await solve(binary, weekFile(name), 10)];
    // Both sides run in wasm, on one core.
    const [soon, program] = [finish(new wasm.Solver(week(name), { time_limit: 2 })), wasm.writeLp(week(name))];
    const found = (await loadHighs()).solve(program, { time_limit: HIGHS_SECONDS }).ObjectiveValue;
    const [theirs, most] = [found > 0 ? found : Number.POSITIVE_INFINITY, week(name).tasks.length <= 40 ? 0.03 : 0.05];
    report({
      what: `\`${name}\` in wasm at 2 s, against HiGHS in wasm at ${HIGHS_SECONDS} s`,
      ours: `${soon.cost?.toFixed(0)}`,
      peer: Number.isFinite(theirs) ? theirs.toFixed(0) : "no plan",
      result:
        later.status === "optimal"
          ? `natively, proven in ${duration(later.time)}`
          : `natively, a gap of ${percent(gap(later))} at 10 s`,
      target: `as good; ${100 * most}%`,
      met: soon.cost !== null && soon.cost <= theirs * (1 + 1e-7) && gap(later) <= most,
    });
  }
}

/** @param {import("./shared.mjs").Report} report */
export async function dated(report) {
  if (!reference) return report(skipped("Instances with timetables"));
  for (const folder of ["dated", "ctsnd"]) {
    const answers = JSON.parse(readFileSync(join(reference, folder, "answers.json"), "utf8"));
    for (const [name, { cost, best_known }] of Object.entries(answers)) {
      const [found, best] = [await solve(binary, join(reference, folder, name), 10), cost ?? best_known];
      const above = (found.cost ?? Number.POSITIVE_INFINITY) / best - 1;
      const most = MOST_GAPS.find(([start]) => name.startsWith(start))?.[1] ?? 0.01;
      report({
        what: `\`${name}\` at 10 s, against its ${cost ? "optimum" : "best known plan"}`,
        ours: `${found.cost?.toFixed(0)}`,
        peer: best.toFixed(0),
        result: found.status === "optimal" ? `proven in ${duration(found.time)}` : `gap of ${percent(gap(found))}`,
        target: cost ? "the same, proven in 2 s" : `a gap of ${percent(most)}`,
        met:
          found.lower_bound <= best * (1 + 1e-7) && (cost ? above <= 1e-7 && found.time <= 2000 : gap(found) <= most),
      });
    }
  }
}

/** In wasm, whose memory can be read exactly. Each smaller week has a tenth of the loads and of the room. */
export async function growth(/** @type {import("./shared.mjs").Report} */ report) {
  if (!reference) return report(skipped("From a tenth of the loads to all"));
  await grown(report, week("week-n60-m1000"), "1,000 loads against 100");
  await grown(report, week("../dated/dated-n40-m400"), "400 dated loads against 40");
}

/** @type {(report: import("./shared.mjs").Report, whole: InstanceFile, sizes: string) => Promise<void>} */
async function grown(report, whole, sizes) {
  const edges = whole.edges.map((edge) => ({ ...edge, capacity: edge.capacity && Math.max(30, edge.capacity / 10) }));
  const sides = [];
  for (const instance of [{ ...whole, edges, tasks: whole.tasks.slice(0, whole.tasks.length / 10) }, whole]) {
    const [wasm, text] = [await freshWasm(), JSON.stringify(instance)];
    const empty = wasm.memory.buffer.byteLength;
    const untilPlan = () => {
      const solver = new wasm.Solver(text, { time_limit: 60 });
      while (!solver.done && solver.result().cost === null) solver.step();
      solver.free();
    };
    untilPlan();
    sides.push({ bytes: wasm.memory.buffer.byteLength - empty, time: () => milliseconds(untilPlan) });
  }
  const times = inTurns(7, ...sides.map(({ time }) => time));
  /** @type {[string, number[], (figure: number) => string][]} */
  const rows = [
    ["Time to a first plan", times, duration],
    ["Memory by then", sides.map(({ bytes }) => bytes), megabytes],
  ];
  for (const [what, [few = 0, many = 0], words] of rows)
    report({
      what: `${what}, ${sizes}, in wasm`,
      ours: words(many),
      peer: words(few),
      result: `${rounded(many / few)}×`,
      target: "15×",
      met: many <= 15 * few,
    });
}
