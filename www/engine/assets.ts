// Where the worker and the wasm modules come from.
import plannerUrl from "#pkg/antlane_bg.wasm?url";
import tablesUrl from "#pkg/antlane_tables_bg.wasm?url";
import solverUrl from "#pkg/page/solver.wasm?url";

/** The planner's module is the whole crate. The solver's is the same less what the first screen does not need. */
export type ModuleName = "solver" | "planner" | "tables";

export function spawnWorker(): Worker {
  return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
}

export async function wasmBytes(name: ModuleName): Promise<ArrayBuffer> {
  const response = await fetch({ solver: solverUrl, planner: plannerUrl, tables: tablesUrl }[name]);
  if (!response.ok) throw new Error(`${response.status} for ${response.url}`);
  return response.arrayBuffer();
}
