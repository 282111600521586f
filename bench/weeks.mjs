// The exact solver at a planner's sizes, natively: in a time limit, against HiGHS, and as the loads grow.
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
  rounded,
  skipped,
} from "./shared.mjs";

/** @typedef {import("../pkg/antlane.js").InstanceFile} InstanceFile */
/** @typedef {{cost: number | null, lower_bound: number, status: string}} Found */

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

/** @type {(file: string, seconds: number) => Promise<Found & {time: number, bytes: number}>} */
async function solve(file, seconds) {
  const { output, time, bytes } = await measured(binary, "solve", file, `--time-limit=${seconds}`, "--json");
  return { ...JSON.parse(output), time, bytes };
}

/** @param {import("./shared.mjs").Report} report */
export async function weeks(report) {
  if (!reference) return report(skipped("Weeks in a time limit"));
  for (const [name, seconds, most] of /** @type {const} */ ([
    ["week-n25-m40", 10, 0],
    ["week-n40-m80", 2, 0.01],
    ["week-n40-m150", 2, 0.01],
    ["week-n60-m200", 2, 0.02],
    ["week-n60-m1000", 30, 0.03],
  ])) {
    const found = await solve(weekFile(name), seconds);
    report({
      what: `Gap on \`${name}\` within ${seconds} s`,
      ours: `${duration(found.time)}, ${megabytes(found.bytes)}`,
      peer: "",
      result: percent(gap(found)),
      target: percent(most),
      met: gap(found) <= most,
    });
  }
}

/** @param {import("./shared.mjs").Report} report */
export async function pooled(report) {
  if (!reference) return report(skipped("Pooled weeks against HiGHS"));
  for (const name of ["pooled-n12-m10", "pooled-n25-m20", "pooled-n25-m40", "pooled-n40-m150"]) {
    const [wasm, later] = [await freshWasm(), await solve(weekFile(name), 10)];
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
      const [found, best] = [await solve(join(reference, folder, name), 10), cost ?? best_known];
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
