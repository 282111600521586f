// `npm run bench [GROUP...]`: measures each figure beside its peer, and prints a Markdown table.
import { cpus } from "node:os";
import "../entry/v8.js";
import { stop } from "../scripts/shell.mjs";
import { cores, fitted, formulas, scaling, solverMemory, speed } from "./colony.mjs";
import { editing } from "./editing.mjs";
import { exact } from "./exact.mjs";
import { largePage } from "./large-page.mjs";
import { controls, learning, localSearch } from "./learning.mjs";
import { memory } from "./memory.mjs";
import { pairs } from "./month.mjs";
import { frames, load } from "./page.mjs";
import { strain } from "./strain.mjs";
import { studies } from "./studies.mjs";
import { dated, growth, pooled, weeks } from "./weeks.mjs";

/** @type {Record<string, (report: import("./shared.mjs").Report) => unknown>} */
const GROUPS = {
  fitted,
  speed,
  formulas,
  cores,
  scaling,
  exact,
  weeks,
  pooled,
  dated,
  growth,
  pairs,
  frames,
  "large-page": largePage,
  editing,
  studies,
  "wasm-memory": solverMemory,
  memory,
  load,
  strain,
  learning,
  "local-search": localSearch,
  controls,
};
const USUAL = Object.keys(GROUPS).filter((name) => name !== "controls");

const asked = process.argv.slice(2);
const chosen = (asked.length > 0 ? asked : USUAL).map(
  (name) =>
    GROUPS[name] ?? stop(`There is no benchmark "${name}".`, `Choose among: ${Object.keys(GROUPS).join(", ")}.`),
);
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log("| What | Ours | Peer | Result | Target |\n|---|---|---|---|---|");
for (const group of chosen) {
  await group(({ what, ours, peer, result, target, met }) => {
    console.log(
      `| ${[what, ours, peer, result, target + (met === undefined ? "" : met ? ": met" : ": **missed**")].join(" | ")} |`,
    );
  });
}
