import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import init, { Solver } from "#pkg/antlane";

export const wasm = await init({ module_or_path: readFileSync("pkg/antlane_bg.wasm") });

export const load = (path) => JSON.parse(readFileSync(path, "utf8"));

export function solve(instance, options) {
  const solver = new Solver(instance, options);
  while (!solver.done) solver.step();
  const result = solver.result();
  solver.free();
  return result;
}

export const binary = join(process.env.CARGO_TARGET_DIR ?? "target", "debug", "antlane");

/** What the native command prints. `cargo test` has built it. */
export function native(...args) {
  try {
    return execFileSync(binary, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  } catch (error) {
    if (error.status === 1) return error.stdout;
    throw error;
  }
}
