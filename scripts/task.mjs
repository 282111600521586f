// The commands behind `npm start`, `npm test` and the rest.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { offerFirefox, requireChromium } from "./browsers.mjs";
import { buildPage, buildWasm, installPackages, MODULES, SEE_ABOVE, STRICT } from "./build.mjs";
import { isWithin } from "./machine.mjs";
import { attempt, getAhead, keepOutputClear, output, root, run, say, stop, tool } from "./shell.mjs";
import { requireRust, WASM_TARGET, wasmCompiler } from "./toolchain.mjs";

const [name = "", ...rest] = process.argv.slice(2);
const CLIPPY = ["cargo", "clippy", "--locked", "--workspace", "--all-targets", "--", "-Dwarnings"];
const wasmLibrary = (/** @type {string} */ features) => [
  "--lib",
  "--no-default-features",
  `--features=${features}`,
  "--target",
  WASM_TARGET,
];
const wasmClippy = (/** @type {string} */ features) => [
  "cargo",
  "clippy",
  "--locked",
  ...wasmLibrary(features),
  "--",
  "-Dwarnings",
];

async function start() {
  await buildPage();
  const { serve } = await import("./serve.mjs");
  await serve(rest);
}

/** @param {boolean} withSweeps Whether to try every size of screen, both languages and many more seeds. */
async function test(withSweeps = false) {
  if (withSweeps) process.env.ANTLANE_CASES ??= "4000";
  requireRust();
  // Much of the wasm build uses one core.
  getAhead(["cargo", "test", "--locked", "--no-run"]);
  if (STRICT) getAhead(CLIPPY);
  await buildPage();
  const env = { ANTLANE_CHROMIUM: await requireChromium() };
  offerFirefox();
  if (!process.env.ANTLANE_REFERENCE_DIR) say("ANTLANE_REFERENCE_DIR is not set: tests on reference data are skipped");
  say("running the Rust tests");
  run(["cargo", "test", "--locked"], SEE_ABOVE);
  // The tests that follow often wait.
  if (STRICT) for (const { features } of MODULES) getAhead(wasmClippy(features));
  say("running the wasm, page-logic, package and Firefox tests");
  run([...tool("vitest"), "run"], SEE_ABOVE, { env });
  say("running the browser tests");
  run([...tool("@playwright/test", "playwright"), "test", ...(withSweeps ? [] : ["--grep-invert=@sweep"])], SEE_ABOVE, {
    env,
  });
}

const sweep = () => test(true);

async function lint() {
  await buildWasm();
  requireRust();
  if (!output(["cargo", "clippy", "--version"]) || !output(["cargo", "fmt", "--version"])) {
    attempt(["rustup", "component", "add", "clippy", "rustfmt"]);
  }
  say("checking Rust");
  run(["cargo", "fmt", "--all", "--check"], "Run `npm run format`.");
  run(CLIPPY, SEE_ABOVE);
  const { env, flags, targetDir } = wasmCompiler();
  for (const { features } of MODULES) {
    if (flags.length === 0) {
      run(wasmClippy(features), SEE_ABOVE);
    } else if (!STRICT) {
      say("clippy has no wasm library here, so the compiler's own lints check the bindings");
      const check = ["cargo", "rustc", "--locked", "--profile=check", "--target-dir", targetDir];
      run([...check, ...wasmLibrary(features), ...flags, "--", "-Dwarnings"], SEE_ABOVE, { env });
    }
  }
  checkTypeScript();
}

function checkTypeScript() {
  say("checking TypeScript");
  run([...tool("@biomejs/biome", "biome"), "ci", "--error-on-warnings"], "`npm run format` mends what it can.");
  run(tool("typescript", "tsc"), SEE_ABOVE);
}

/** For everyday work: it builds nothing that is already there, and starts no browser. */
async function check() {
  await (existsSync(join(root, "pkg", "antlane.d.ts")) ? installPackages() : buildWasm());
  requireRust();
  run(["cargo", "fmt", "--all", "--check"], "Run `npm run format`.");
  run(CLIPPY, SEE_ABOVE);
  checkTypeScript();
  run([...tool("vitest"), "run", "tests/page"], SEE_ABOVE);
}

async function format() {
  await installPackages();
  run(["cargo", "fmt", "--all"], SEE_ABOVE);
  run([...tool("@biomejs/biome", "biome"), "check", "--write"], SEE_ABOVE);
}

async function dev() {
  await buildWasm();
  const { MOST_HEADER_BYTES } = await import("./serve.mjs");
  attempt([process.execPath, `--max-http-header-size=${MOST_HEADER_BYTES}`, ...tool("vite").slice(1), ...rest]);
}

async function bench() {
  await buildPage();
  requireRust();
  run(["cargo", "build", "--release", "--locked"], SEE_ABOVE);
  run([process.execPath, "bench/run.mjs", ...rest], SEE_ABOVE);
}

async function pictures() {
  await buildPage();
  run([process.execPath, "scripts/pictures.mjs"], SEE_ABOVE);
}

/** npm calls this before packing, on installing from git, and after a plain install here, which needs no build. */
async function prepare() {
  const { npm_command, INIT_CWD = root, _PACOTE_NO_PREPARE_: fromGit } = process.env;
  if (["install", "ci"].includes(npm_command ?? "") && isWithin(INIT_CWD, root) && !fromGit) return;
  keepOutputClear();
  await buildPage();
}

/** @type {Record<string, () => Promise<void>>} */
const TASKS = {
  start,
  build: buildPage,
  wasm: buildWasm,
  dev,
  test,
  sweep,
  lint,
  check,
  format,
  bench,
  pictures,
  prepare,
};

await (TASKS[name] ?? stop(`There is no task "${name}".`, `Choose one of: ${Object.keys(TASKS).join(", ")}.`))();
