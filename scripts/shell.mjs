// Running programs, saying what is happening, and remembering what is up to date.
import { spawnSync, spawn as startProcess } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { constants, setPriority } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = resolve(dirname(fileURLToPath(import.meta.url)), "..");
export const targetDir = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
export const windows = process.platform === "win32";

/** @typedef {{env?: Record<string, string>, cwd?: string}} Context */

let outputStream = 1;

/** Sends all that programs print to standard error, so that `npm pack --json` gives only JSON. */
export function keepOutputClear() {
  outputStream = 2;
}

/**
 * Says what comes next, and how long the command has run, so that its phases can be timed.
 * @param {string} message
 */
export function say(message) {
  const [minutes, seconds] = [Math.floor(process.uptime() / 60), Math.floor(process.uptime() % 60)];
  console.error(`antlane [${minutes}:${String(seconds).padStart(2, "0")}]: ${message}`);
}

/**
 * @param {string} cause
 * @param {string} remedy
 * @returns {never}
 */
export function stop(cause, remedy) {
  console.error(`\nantlane: ${cause}\n${remedy}`);
  process.exit(1);
}

/**
 * @param {string[]} command
 * @param {Context} context
 * @param {"inherit" | "pipe"} shown
 */
function spawn([program = "", ...args], { env, cwd = root }, shown) {
  const stdio =
    shown === "pipe" ? "pipe" : /** @type {import("node:child_process").StdioOptions} */ (["inherit", outputStream, 2]);
  return spawnSync(program, args, {
    cwd,
    stdio,
    encoding: "utf8",
    maxBuffer: 2 ** 26,
    env: { ...process.env, ...env },
  });
}

/**
 * Runs a command in view, and tells whether it succeeded.
 * @param {string[]} command
 * @param {Context} [context]
 */
export function attempt(command, context = {}) {
  return spawn(command, context, "inherit").status === 0;
}

/**
 * Runs a command in view, and stops if it fails.
 * @param {string[]} command
 * @param {string} remedy
 * @param {Context} [context]
 */
export function run(command, remedy, context = {}) {
  if (!attempt(command, context)) stop(`This failed: ${command.join(" ")}`, remedy);
}

/**
 * Starts a command out of sight, to do ahead of time what a later one would. That one reports any failure.
 * @param {string[]} command
 */
export function getAhead([program = "", ...args]) {
  const started = startProcess(program, args, { cwd: root, stdio: "ignore" }).on("error", () => {});
  if (started.pid) setPriority(started.pid, constants.priority.PRIORITY_LOW);
  started.unref();
}

/**
 * What a command prints, or undefined if it fails.
 * @param {string[]} command
 * @param {Context} [context]
 */
export function output(command, context = {}) {
  const result = spawn(command, context, "pipe");
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** @param {string} program */
export function onPath(program) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, windows ? `${program}.exe` : program)).find(existsSync);
}

/** npm itself. On Windows it is a batch file, which needs a shell. */
export function npm() {
  const script = process.env.npm_execpath;
  if (script?.endsWith("npm-cli.js")) return [process.execPath, script];
  return windows ? ["cmd.exe", "/c", "npm"] : ["npm"];
}

/**
 * The command of an installed npm package.
 * @param {string} name
 * @param {string} command
 */
export function tool(name, command = name) {
  const folder = join(root, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return [process.execPath, join(folder, typeof bin === "string" ? bin : bin[command])];
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/**
 * Does `work` unless its outputs exist and were made from inputs with the same content, by the same Node and `tools`.
 * @param {{name: string, inputs: string[], outputs: string[], tools?: string}} job
 * @param {() => void | Promise<void>} work
 */
export async function unlessFresh({ name, inputs, outputs, tools = "" }, work) {
  const hash = createHash("sha256").update([process.version, process.platform, process.arch, tools].join());
  for (const file of inputs.flatMap((input) => filesUnder(join(root, input)))) {
    hash.update(file).update(readFileSync(file));
  }
  const digest = hash.digest("hex");
  const stamp = join(root, "target", "stamps", name.replaceAll(" ", "-"));
  const made = outputs.every((path) => existsSync(join(root, path)));
  if (made && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return say(`${name}: up to date`);
  await work();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, digest);
}
