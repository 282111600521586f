// How good the colonies' plans are, and how much of that they owe to pheromone.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { binary, duration, measured, reference, rounded, skipped } from "./shared.mjs";

const SEEDS = 10;
/** @type {[string, number]} The cost is that of `antlane solve`, within 0.15% of its bound. */
const DATED_WEEK = ["examples/dated-week.json", 17_611.63];

/**
 * @param {string} file
 * @param {number} count
 * @param {string[]} flags
 */
async function costs(file, count, ...flags) {
  const seeds = Array.from({ length: count }, (_, run) => run + 1).values();
  /** @type {number[]} */
  const found = [];
  const work = async () => {
    for (const seed of seeds) {
      const command = promisify(execFile)(binary, ["solve", file, `--seed=${seed}`, "--json", ...flags]);
      // With no plan the command fails, and still prints its result.
      const { cost } = JSON.parse((await command.catch((error) => error)).stdout);
      if (cost !== null) found.push(cost);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return found;
}

/**
 * The reference instances whose names match, each with the least cost known.
 * @param {RegExp} names
 * @returns {[string, number][]}
 */
function bestCosts(names) {
  /** @type {(list: string, folder: string) => [string, number][]} */
  const answers = (list, folder) =>
    Object.entries(JSON.parse(readFileSync(join(reference ?? "", list), "utf8"))).map(
      ([name, { cost, best_known }]) => [join(reference ?? "", folder, name), cost ?? best_known],
    );
  const weeks = ["weeks/", "dated/"].flatMap((folder) => answers(`${folder}answers.json`, folder));
  return [...answers("optima.json", ""), ...weeks, DATED_WEEK].filter(([name]) => names.test(basename(name)));
}

/**
 * By what share the mean cost exceeds `best`. It is infinite if any run finds no plan.
 * @param {[string, number]} instance
 * @param {number} seeds
 * @param {string[]} flags
 */
async function gap([file, best], seeds, ...flags) {
  const found = await costs(file, seeds, ...flags);
  return found.length < seeds ? Number.POSITIVE_INFINITY : found.reduce((a, b) => a + b) / seeds / best - 1;
}

const percent = (/** @type {number} */ share) => `${(100 * Math.max(share, 0)).toFixed(1)}%`;

/** The gap aimed at. */
function mostGap(/** @type {string} */ file) {
  const { nodes, tasks } = JSON.parse(readFileSync(file, "utf8"));
  if (!file.includes("map-")) return tasks.length <= 40 ? 0.03 : 0.04;
  return nodes.length <= 60 ? 0.05 : nodes.length <= 100 ? 0.07 : 0.1;
}

/**
 * DACO with no option, beside itself without pheromone, and beside the fitted colony that has the paper's η.
 * @param {import("./shared.mjs").Report} report
 */
export async function learning(report) {
  if (!reference) return report(skipped("DACO by default"));
  for (const instance of bestCosts(/^(map|flat|pooled|dated)-(?!.*m400)/)) {
    const [file, best] = instance;
    const [own, blind] = [
      await gap(instance, SEEDS, "--algorithm=daco"),
      await gap(instance, SEEDS, "--algorithm=daco", "--alpha=0"),
    ];
    const timed = (/** @type {string} */ eta) =>
      measured(binary, "solve", file, "--algorithm=daco", "--seed=1", `--heuristic=${eta}`, "--json");
    const [regret, price] = [await timed("regret"), await timed("price")];
    report({
      what: `Mean gap of DACO by default, \`${basename(file, ".json")}\``,
      ours: `${percent(own)} in ${duration(regret.time)}`,
      peer: `α = 0: ${percent(blind)}; η from price: ${percent(JSON.parse(price.output).cost / best - 1)} in ${duration(price.time)}`,
      result: `${rounded(price.time / regret.time)}× as soon`,
      target: `${percent(mostGap(file))}, a third of α = 0's, 10× as soon`,
      met: own <= mostGap(file) && 3 * own <= blind + 1e-9 && price.time >= 10 * regret.time,
    });
  }
}

/** @param {import("./shared.mjs").Report} report */
export async function localSearch(report) {
  if (!reference) return report(skipped("DACO with local search"));
  for (const instance of bestCosts(/^(flat|pooled|dated)-(week|.*m[1-4]\d\.)/)) {
    const own = await gap(instance, SEEDS, "--algorithm=daco", "--local-search");
    const what = `Mean gap of DACO with local search, \`${basename(instance[0], ".json")}\``;
    report({ what, ours: "", peer: "", result: `${(100 * own).toFixed(2)}%`, target: "0.5%", met: own <= 0.005 });
  }
}

/** @param {import("./shared.mjs").Report} report */
export async function controls(report) {
  if (!reference) return report(skipped("Every colony without pheromone"));
  const textbook = ["ant-system", "elitist", "rank", "max-min", "acs"].map((name) => `aco --colony=${name}`);
  const colonies = ["aco", "daco", ...textbook];
  for (const instance of bestCosts(/staged-30|map-n(30-m6|100)|flat-n25-m40|dated-n25-m40/))
    for (const colony of [...colonies, ...colonies.map((name) => `${name} --local-search`), "mmas"]) {
      const flags = `--algorithm=${colony}`.split(" ");
      const [own, blind] = [await gap(instance, 4, ...flags), await gap(instance, 4, ...flags, "--alpha=0")];
      const what = `Mean gap of \`${colony}\`, \`${basename(instance[0], ".json")}\``;
      report({ what, ours: percent(own), peer: `α = 0: ${percent(blind)}`, result: "", target: "" });
    }
}
