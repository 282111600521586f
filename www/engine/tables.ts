// The worker's side of CSV and .xlsx, whose wasm module is loaded only when first needed.
import { zipSync } from "fflate";
import init, * as wasm from "#pkg/antlane_tables";

export const tablesApi = {
  /** Does nothing if the module is already loaded. */
  async loadTables(module: WebAssembly.Module): Promise<void> {
    await init({ module_or_path: module });
  },
  importTables: wasm.importTables,
  readPaste: wasm.readPaste,
  writeCsv: wasm.writeCsv,
  readPlan: wasm.readPlan,
  writePlanReport: wasm.writePlanReport,
  instanceAsXlsx: (instance: string) => wasm.writeXlsx(wasm.exportTables(instance)),
  /** An instance's tables, less the nodes and the name, which would be wrong once its rates are typed over. */
  template(instance: string): Uint8Array {
    const rowsKept: Record<string, number> = { nodes: 1, about: 2 };
    return wasm.writeXlsx(wasm.exportTables(instance).map(([name, rows]) => [name, rows.slice(0, rowsKept[name])]));
  },
  /** A zip archive with a file for each table. */
  instanceAsCsv: (instance: string) =>
    zipSync(
      Object.fromEntries(wasm.exportTables(instance).map(([name, rows]) => [`${name}.csv`, wasm.writeCsv(rows)])),
    ),
};
