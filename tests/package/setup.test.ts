import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { isWithin, nodeSuffices } from "../../scripts/machine.mjs";

const engines = (path) => JSON.parse(readFileSync(path, "utf8")).engines.node.replaceAll(".0", "");

test("we ask for the Node that Vite does", () => {
  expect(engines("package.json")).toBe(engines("node_modules/vite/package.json"));
  const versions = ["18.20.0", "20.18.3", "20.19.0", "21.7.3", "22.11.0", "22.12.0", "24.0.0"];
  expect(versions.filter(nodeSuffices)).toEqual(["20.19.0", "22.12.0", "24.0.0"]);
});

test("a sibling with a longer name is not the checkout", () => {
  const paths = ["/a/antlane", "/a/antlane/www", "/a/antlane/..dots", "/a/antlane-app", "/a"];
  expect(paths.map((path) => isWithin(path, "/a/antlane"))).toEqual([true, true, true, false, false]);
});

test("a step is done again under another Node", () => {
  const folder = mkdtempSync(join(tmpdir(), "antlane-"));
  cpSync("scripts", join(folder, "scripts"), { recursive: true });
  const works = (version) => {
    const program = `Object.defineProperty(process, "version", { value: "${version}" });
      const { unlessFresh } = await import("${pathToFileURL(join(folder, "scripts/shell.mjs"))}");
      await unlessFresh({ name: "step", inputs: ["scripts"], outputs: [] }, () => console.log("works"));`;
    return String(execFileSync(process.execPath, ["--input-type=module", "-e", program], { stdio: "pipe" })) !== "";
  };
  expect(["v20.19.0", "v20.19.0", "v22.12.0"].map(works)).toEqual([true, false, true]);
  rmSync(folder, { recursive: true });
});

test("Node survives when a caller of the module is deoptimised in mid-call", () => {
  const program = `
    import init, { Run } from "./entry/node.js";
    import { readFileSync } from "node:fs";
    const { run_snapshot } = await init();
    const run = new Run(readFileSync("examples/staged-7.json", "utf8"), { algorithm: "daco" }, 0);
    let isArmed = false;
    const look = () => run_snapshot(run.__wbg_ptr);
    globalThis.Object = new Proxy(Object, { construct: () => (isArmed && %DeoptimizeFunction(look), {}) });
    %PrepareFunctionForOptimization(look); look(); look(); %OptimizeFunctionOnNextCall(look); look();
    isArmed = true;
    console.log(String(look().iteration));`;
  const flags = ["--allow-natives-syntax", "--input-type=module", "--eval", program];
  expect(execFileSync(process.execPath, flags, { encoding: "utf8" }).trim()).toBe("0");
});
