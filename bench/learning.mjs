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
 * @param {string[]} flags
 */
async function costs(file, ...flags) {
  const seeds = Array.from({ length: SEEDS }, (_, run) => run + 1).values();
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

/** @param {import("./shared.mjs").Report} report */
export async function learning(report) {
  if (!reference) return report(skipped("Fitted colonies"));
  /** @type {(list: string, folder: string) => [string, {cost?: number, best_known?: number}][]} */
  const answers = (list, folder) =>
    Object.entries(JSON.parse(readFileSync(join(reference ?? "", list), "utf8"))).map(([name, answer]) => [
      folder + name,
      answer,
    ]);
  const all = [...answers("optima.json", ""), ...answers("weeks/answers.json", "weeks/")];
  for (const [name, { cost, best_known }] of all.filter(([name]) => /map-|orlib|flat-/.test(name))) {
    const file = join(reference, name);
    const daco = await costs(file, "--algorithm=daco");
    const aco = await costs(file, "--algorithm=aco");
    const blind = await costs(file, "--algorithm=daco", "--alpha=0");
    const gap = (/** @type {number[]} */ found) =>
      found.reduce((a, b) => a + b, 0) / found.length / (cost ?? best_known ?? 0) - 1;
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
