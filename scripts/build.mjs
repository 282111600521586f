// The steps from a fresh clone to the built page. Each is skipped when it is up to date.
import { readFileSync, writeFileSync } from "node:fs";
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
 * Writes a module and its bindings into pkg/.
 * @param {{name: string, features: string, level?: string}} module
 */
function compile({ name, features, level }) {
  const { env, flags, targetDir } = wasmCompiler();
  const what = ["--lib", "--crate-type=cdylib", "--no-default-features", `--features=${features}`];
  const where = ["--target", WASM_TARGET, "--target-dir", targetDir];
  const how = [...(level ? [`-Copt-level=${level}`] : []), ...(STRICT ? ["-Dwarnings"] : [])];
  run(["cargo", "rustc", "--release", "--locked", ...what, ...where, ...flags, "--", ...how], SEE_ABOVE, { env });
  const bindgen = ["cargo", "run", "--locked", "--profile=tool", "--package=antlane-bindgen", "--"];
  run([...bindgen, join(targetDir, WASM_TARGET, "release", "antlane.wasm"), join(root, "pkg"), name], SEE_ABOVE);
}

export async function buildWasm() {
  await installPackages();
  const outputs = MODULES.flatMap(({ name }) => [".js", ".d.ts", "_bg.wasm"].map((end) => `pkg/${name}${end}`));
  await unlessFresh({ name: "wasm", inputs: RUST_INPUTS, outputs, tools: rustVersion() }, () => {
    for (const { name, features, optimised } of MODULES) {
      say(`compiling pkg/${name} to WebAssembly (a few minutes the first time)`);
      compile({ name, features, level: optimised ? undefined : "s" });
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

export async function buildPage() {
  await buildWasm();
  const inputs = ["www", "pkg", "examples", "lessons", "index.html", "vite.config.ts", "package-lock.json", "scripts"];
  await unlessFresh({ name: "page", inputs, outputs: ["dist/index.html", "dist/antlane.html"] }, () => {
    say("building the page into dist/");
    run([...tool("vite"), "build", "--logLevel=warn"], SEE_ABOVE);
    run([...tool("vite"), "build", "--logLevel=warn", "--mode=one-file"], SEE_ABOVE);
  });
}
