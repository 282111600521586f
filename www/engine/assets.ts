// Where the worker and the wasm modules come from.
import solverUrl from "#pkg/antlane_bg.wasm?url";
import tablesUrl from "#pkg/antlane_tables_bg.wasm?url";

export type ModuleName = "solver" | "tables";

export function spawnWorker(): Worker {
  return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
}

export async function wasmBytes(name: ModuleName): Promise<ArrayBuffer> {
  const response = await fetch({ solver: solverUrl, tables: tablesUrl }[name]);
  if (!response.ok) throw new Error(`${response.status} for ${response.url}`);
  return response.arrayBuffer();
}
