// Where the worker and the wasm modules come from.
import wholeUrl from "#pkg/antlane_bg.wasm?url";
import tablesUrl from "#pkg/antlane_tables_bg.wasm?url";
import starterUrl from "#pkg/page/starter.wasm?url";

/** The starter is the whole module less the studies, and compiled for size: half as large, and slower. */
export type ModuleName = "starter" | "whole" | "tables";

export function spawnWorker(): Worker {
  return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
}

export async function wasmBytes(name: ModuleName): Promise<ArrayBuffer> {
  const response = await fetch({ starter: starterUrl, whole: wholeUrl, tables: tablesUrl }[name]);
  if (!response.ok) throw new Error(`${response.status} for ${response.url}`);
  return response.arrayBuffer();
}
