// Each folder of tests/imports is one way in which a rate card is written. answers.json has one or more runs for each:
// its `flags`, the right `cost`, a pattern for a question that `asks` instead, and patterns that the `notes` and the
// instance (`holds`) must match.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import init, { importTables } from "#pkg/antlane_tables";
import { load, solve } from "./support";

await init({ module_or_path: readFileSync("pkg/antlane_tables_bg.wasm") });

const pattern = (source) => new RegExp(source.replace("(?i)", ""), source.startsWith("(?i)") ? "i" : "");

function read(name, flags) {
  const files = readdirSync(`tests/imports/${name}`).sort();
  const contents = files.map((file) => readFileSync(`tests/imports/${name}/${file}`));
  return importTables(files, contents, undefined, undefined, flags);
}

const runs = Object.entries(load("tests/imports/answers.json")).flatMap(([name, all]) => all.map((run) => [name, run]));

test.each(runs)("%s gives the right instance, or asks", (name, { flags = [], cost, asks, notes = "", holds = [] }) => {
  const given = flags.flatMap((flag, at) => (at % 2 === 0 ? [[flag.slice(2), flags[at + 1]]] : []));
  let found = read(name, given);
  if (!found.instance) {
    const faults = found.report.problems.map(({ place, cause, remedy }) => `${place.en} ${cause.en} ${remedy.en}`);
    expect(asks, faults.join("\n")).toBeDefined();
    expect(faults.join("\n")).toMatch(pattern(asks));
    if (cost === undefined || found.questions.every(({ replies }) => replies[0].typed)) return;
    // The first reply is the likely one.
    for (let round = 0; round < 3 && !found.instance; round++) {
      given.push(...found.questions.flatMap(({ replies }) => replies[0].answers));
      found = read(name, given);
    }
  }
  expect(solve(found.instance).cost).toBeCloseTo(cost, 6);
  expect(found.report.notes.map(({ en }) => en).join("\n")).toMatch(pattern(notes));
  for (const held of holds) expect(found.instance).toMatch(pattern(held));
});
