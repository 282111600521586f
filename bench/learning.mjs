// How much of a fitted colony's result is owed to pheromone. It is slow, so it runs only when named.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { binary, reference, skipped } from "./shared.mjs";

const SEEDS = 20;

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
      const command = promisify(execFile)(binary, ["solve", file, "--fit", `--seed=${seed}`, "--json", ...flags]);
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
      ([name, { cost, best_known }]) => [folder + name, cost ?? best_known],
    );
  const weeks = ["weeks/", "dated/"].flatMap((folder) => answers(`${folder}answers.json`, folder));
  return [...answers("optima.json", ""), ...weeks].filter(([name]) => names.test(name));
}

/** @param {import("./shared.mjs").Report} report */
export async function learning(report) {
  if (!reference) return report(skipped("Fitted colonies"));
  for (const [name, best] of bestCosts(/map-|orlib|flat-|dated-n(12|25-m40)/)) {
    const file = join(reference, name);
    const daco = await costs(file, SEEDS, "--algorithm=daco");
    const aco = await costs(file, SEEDS, "--algorithm=aco");
    const blind = await costs(file, SEEDS, "--algorithm=daco", "--alpha=0");
    const gap = (/** @type {number[]} */ found) => found.reduce((a, b) => a + b, 0) / found.length / best - 1;
    const words = (/** @type {number[]} */ found) => `${(100 * gap(found)).toFixed(1)}% (${found.length} plans)`;
    const judged = JSON.parse(readFileSync(file, "utf8")).tasks.length >= 6;
    report({
      what: `Mean gap of fitted DACO and ACO, \`${name}\``,
      ours: `${words(daco)} and ${words(aco)}`,
      peer: `α = 0: ${words(blind)}`,
      result: gap(blind) > 1e-9 ? `${(gap(daco) / gap(blind)).toFixed(2)}× its gap` : "",
      target: judged ? "always a plan; 0.6×" : "always a plan",
      met: daco.length + aco.length === 2 * SEEDS && (!judged || gap(daco) <= 0.6 * gap(blind)),
    });
  }
}

/** @param {import("./shared.mjs").Report} report */
export async function textbook(report) {
  if (!reference) return report(skipped("The textbook's colonies"));
  const mean = (/** @type {number[]} */ found) => found.reduce((a, b) => a + b, 0) / found.length;
  for (const [name, best] of bestCosts(/map-n(30-m6|30-m8|60|100)|flat-n25/)) {
    const file = join(reference, name);
    for (const colony of ["ant-system", "elitist", "rank", "max-min", "acs"]) {
      const flags = ["--algorithm=aco", `--colony=${colony}`];
      const [own = 0, blind = 0] = [await costs(file, 4, ...flags), await costs(file, 4, ...flags, "--alpha=0")].map(
        (found) => mean(found) / best - 1,
      );
      report({
        what: `Mean gap of fitted \`${colony}\`, \`${name}\``,
        ours: `${(100 * own).toFixed(1)}%`,
        peer: `α = 0: ${(100 * blind).toFixed(1)}%`,
        result: `${(own / blind).toFixed(2)}× its gap`,
        target: "under 1×",
        met: own < blind,
      });
    }
  }
}
