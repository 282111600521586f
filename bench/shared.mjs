// What the benchmarks share: the builds under test, the reference data, and timing.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import sirv from "sirv";
import { root, targetDir } from "../scripts/shell.mjs";

/** @typedef {{what: string, ours: string, peer: string, result: string, target: string, met?: boolean}} Row */
/** @typedef {(row: Row) => void} Report */

export const binary = join(targetDir, "release", "antlane");
export const reference = process.env.ANTLANE_REFERENCE_DIR;

let copies = 0;

/** A wasm module with a memory of its own. */
export async function freshWasm() {
  /** @type {typeof import("../pkg/antlane.js")} */
  const api = await import(`../pkg/antlane.js?copy=${copies++}`);
  const { memory } = await api.default({ module_or_path: readFileSync(join(root, "pkg/antlane_bg.wasm")) });
  return { ...api, memory };
}

/** @param {import("../pkg/antlane.js").Solver} solver */
export function finish(solver) {
  while (!solver.done) solver.step();
  const result = solver.result();
  solver.free();
  return result;
}

/** @param {string[]} args */
export function native(...args) {
  return JSON.parse(execFileSync(binary, [...args, "--json"], { encoding: "utf8", maxBuffer: 2 ** 28 }));
}

/**
 * Runs a command. Its peak memory is known only on Linux.
 * @param {string} program
 * @param {string[]} args
 */
export async function measured(program, ...args) {
  const [began, child] = [performance.now(), spawn(program, args, { stdio: ["ignore", "pipe", "ignore"] })];
  let [output, bytes] = ["", Number.NaN];
  child.stdout.setEncoding("utf8").on("data", (text) => (output += text));
  const watch = setInterval(async () => {
    const status = await readFile(`/proc/${child.pid}/status`, "utf8").catch(() => "");
    bytes = 1024 * Number(status.match(/VmHWM:\s*(\d+)/)?.[1]) || bytes;
  }, 100);
  const [status] = await once(child, "close").finally(() => clearInterval(watch));
  return { output, bytes, status: Number(status ?? -1), time: performance.now() - began };
}

/**
 * Returns its path.
 * @param {string} name
 * @param {string | Uint8Array} content
 */
export function scratchFile(name, content) {
  mkdirSync(join(targetDir, "bench"), { recursive: true });
  writeFileSync(join(targetDir, "bench", name), content);
  return join(targetDir, "bench", name);
}

/**
 * Serves the built page for as long as `use` takes.
 * @param {(address: string, served: Set<string>) => Promise<void>} use
 */
export async function withServer(use) {
  const served = new Set(["/index.html"]);
  // These headers let the page measure its own memory, workers included.
  const isolation = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
  const files = sirv("dist", {
    setHeaders: (response) => void response.setHeaders(new Map(Object.entries(isolation))),
  });
  const server = createServer((request, response) => {
    if (request.url?.startsWith("/assets/")) served.add(request.url);
    files(request, response);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await use(`http://127.0.0.1:${port}/`, served).finally(() => server.close());
}

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** @param {() => unknown} work */
export function milliseconds(work) {
  const began = performance.now();
  work();
  return performance.now() - began;
}

/**
 * The median of each measure. They take turns, so that a busy spell on the machine falls on all alike.
 * @param {number} rounds
 * @param {((round: number) => number)[]} measures
 */
export function inTurns(rounds, ...measures) {
  const all = Array.from({ length: rounds }, (_, round) => measures.map((measure) => measure(round)));
  return measures.map((_, place) => median(all.map((figures) => figures[place] ?? Number.NaN)));
}

/** @param {number} value */
export const rounded = (value) => String(Number(value.toPrecision(3)));

/** @param {number} bytes */
export const megabytes = (bytes) => `${rounded(bytes / 1e6)} MB`;

/** @param {number} time In milliseconds. */
export const duration = (time) => (time < 1000 ? `${rounded(time)} ms` : `${rounded(time / 1000)} s`);

/**
 * @param {string} what
 * @returns {Row}
 */
export function skipped(what) {
  return { what, ours: "", peer: "", result: "skipped: ANTLANE_REFERENCE_DIR is not set", target: "" };
}

/** @type {(what: string, time: number, most: number, ours?: string) => Row} */
export function timeRow(what, time, most, ours = duration(time)) {
  return {
    what,
    ours,
    peer: duration(most),
    result: `${rounded(time / most)}× the time allowed`,
    target: "1×",
    met: time <= most,
  };
}
