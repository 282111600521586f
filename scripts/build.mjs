// The steps from a fresh clone to the built page. Each is skipped when it is up to date.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { nodeSuffices } from "./machine.mjs";
import { npm, output, root, run, say, stop, tool, unlessFresh } from "./shell.mjs";
import { requireRust, WASM_TARGET, wasmCompiler } from "./toolchain.mjs";

export const SEE_ABOVE = "The messages above say why.";
/** The wasm build itself denies warnings, which spares a second one for the lints where clippy cannot check it. */
export const STRICT = process.env.ANTLANE_DENY_WARNINGS === "1";

export async function installPackages() {
  if (!nodeSuffices(process.versions.node)) {
    stop(
      `Antlane needs Node 20.19 or a later 20, or 22.12 or later; this is ${process.version}.`,
      "Get it from https://nodejs.org.",
    );
  }
  await unlessFresh({ name: "npm packages", inputs: ["package-lock.json"], outputs: ["node_modules/vite"] }, () => {
    say("installing npm packages");
    // `npm pack --dry-run` and `npm install --global` hand their flags down to scripts.
    const flags = ["--include=dev", "--ignore-scripts", "--no-dry-run", "--no-global", "--no-audit", "--no-fund"];
    run([...npm(), "ci", ...flags], "Check that npm can reach its registry, then try again.");
  });
}

/** The wasm modules, each with the Cargo features that make it. Only the solvers are built for speed, which takes long. */
export const MODULES = [
  { name: "antlane", features: "", optimised: true },
  { name: "antlane_tables", features: "tables", optimised: false },
];

function rustVersion() {
  requireRust();
  return [output(["rustc", "--version"]), process.env.ANTLANE_WASM_TOOLCHAIN, process.env.ANTLANE_KEEP_NAMES].join();
}

const RUST_INPUTS = ["src", "Cargo.toml", "Cargo.lock", ".cargo", "tools/bindgen", "scripts/build.mjs"];

/**
 * Writes a module and its bindings into a folder.
 * @param {{name: string, features: string, level?: string}} module
 * @param {string} folder
 */
function compile({ name, features, level }, folder) {
  const { env, flags, targetDir } = wasmCompiler();
  const what = ["--lib", "--crate-type=cdylib", "--no-default-features", `--features=${features}`];
  const where = ["--target", WASM_TARGET, "--target-dir", targetDir];
  const how = [...(level ? [`-Copt-level=${level}`] : []), ...(STRICT ? ["-Dwarnings"] : [])];
  run(["cargo", "rustc", "--release", "--locked", ...what, ...where, ...flags, "--", ...how], SEE_ABOVE, { env });
  const bindgen = ["cargo", "run", "--locked", "--profile=tool", "--package=antlane-bindgen", "--"];
  run([...bindgen, join(targetDir, WASM_TARGET, "release", "antlane.wasm"), folder, name], SEE_ABOVE);
}

export async function buildWasm() {
  await installPackages();
  const outputs = MODULES.flatMap(({ name }) => [".js", ".d.ts", "_bg.wasm"].map((end) => `pkg/${name}${end}`));
  await unlessFresh({ name: "wasm", inputs: RUST_INPUTS, outputs, tools: rustVersion() }, () => {
    for (const { name, features, optimised } of MODULES) {
      say(`compiling pkg/${name} to WebAssembly (a few minutes the first time)`);
      compile({ name, features, level: optimised ? undefined : "s" }, join(root, "pkg"));
      if (optimised) {
        say(`optimising pkg/${name}`);
        const module = join(root, "pkg", `${name}_bg.wasm`);
        run([...tool("binaryen", "wasm-opt"), "-O3", module, "-o", module], SEE_ABOVE);
      }
      // The types name these, and a user's own settings may not.
      const types = join(root, "pkg", `${name}.d.ts`);
      const libraries = ["dom", "esnext.disposable"].map((library) => `/// <reference lib="${library}" />\n`);
      writeFileSync(types, libraries.join("") + readFileSync(types, "utf8"));
    }
  });
}

/** The exports that only the studies' workers call: `studyApi` in www/engine/worker.ts. */
const STUDY_CLASSES = /^(__wbg_)?(planner|experiment)_/;
const STUDY_FUNCTIONS = [
  ...["writeLp", "lpWarnings", "generate", "checkPlan", "forPlanners", "vary", "tariffLegs"],
  ...["summarise", "verdicts", "runsTable", "tuningCandidates", "tuned"],
];

/** The module that the page starts with: compiled for size, and without those exports or the code that only they reach. */
function buildStarter() {
  const [whole, folder] = [join(root, "pkg"), join(root, "pkg", "page")];
  say("compiling the page's first module");
  mkdirSync(folder, { recursive: true });
  compile({ name: "antlane", features: "", level: "z" }, folder);
  // The page has only the whole module's bindings. Should a compiler give this one others, the whole one is cut instead.
  const bindings = (/** @type {string} */ of) => readFileSync(join(of, "antlane.js"), "utf8").replace(/\/\/.*/g, "");
  const source = join(bindings(folder) === bindings(whole) ? folder : whole, "antlane_bg.wasm");
  const all = WebAssembly.Module.exports(new WebAssembly.Module(readFileSync(source))).map(({ name }) => name);
  const kept = all.filter((name) => !STUDY_CLASSES.test(name) && !STUDY_FUNCTIONS.includes(name));
  const graph = [
    { name: "the page", root: true, reaches: kept.map((name) => `export ${name}`) },
    ...all.map((name) => ({ name: `export ${name}`, export: name })),
  ];
  const [graphFile, starter] = [join(folder, "graph.json"), join(folder, "starter.wasm")];
  writeFileSync(graphFile, JSON.stringify(graph));
  // It lists all that it removes, which is of no interest.
  if (output([...tool("binaryen", "wasm-metadce"), source, "--graph-file", graphFile, "-o", starter]) === undefined)
    stop("wasm-metadce could not make the page's first module.", "Delete the folder pkg, and build again.");
  run([...tool("binaryen", "wasm-opt"), "-Oz", starter, "-o", starter], SEE_ABOVE);
}

export async function buildPageModules() {
  await buildWasm();
  const inputs = [...RUST_INPUTS, "pkg/antlane.js"];
  await unlessFresh(
    { name: "starter", inputs, outputs: ["pkg/page/starter.wasm"], tools: rustVersion() },
    buildStarter,
  );
}

export async function buildPage() {
  await buildPageModules();
  const inputs = ["www", "pkg", "examples", "lessons", "index.html", "vite.config.ts", "package-lock.json", "scripts"];
  await unlessFresh({ name: "page", inputs, outputs: ["dist/index.html", "dist/antlane.html"] }, () => {
    say("building the page into dist/");
    run([...tool("vite"), "build", "--logLevel=warn"], SEE_ABOVE);
    run([...tool("vite"), "build", "--logLevel=warn", "--mode=one-file"], SEE_ABOVE);
  });
}
