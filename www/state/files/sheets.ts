// Reading and writing spreadsheets, in a worker of their own.
import type { Remote } from "comlink";
import { wasmModule } from "../../engine/engine";
import type { Api } from "../../engine/worker";
import { Abandoned, refusal } from "../../lib/problems";
import type { MakeTable } from "../../lib/surroundings";
import { both } from "../../lib/words/language";
import { tableWorker } from "../engines";
import { saveAbout } from "./save";

/** The worker is ended when idle, since a wasm module never returns the memory that a large workbook took. */
const IDLE_MILLISECONDS = 20_000;

let timer: ReturnType<typeof setTimeout> | undefined;

export async function withTables<T>(request: (api: Remote<Api>) => Promise<T>): Promise<T> {
  const module = await wasmModule("tables");
  try {
    return await tableWorker.call((api) => api.loadTables(module).then(() => request(api)));
  } catch (error) {
    if (!(error instanceof Abandoned && error.died)) throw error;
    throw refusal(
      both("The tables are damaged, or too large for this browser.", "表格已损坏，或对此浏览器来说过大。"),
      both("Save them again, or use the command line.", "请重新保存，或改用命令行。"),
    );
  } finally {
    clearTimeout(timer);
    timer = setTimeout(() => tableWorker.busy || tableWorker.stop(), IDLE_MILLISECONDS);
  }
}

export function saveTable(name: string, make: MakeTable): Promise<void> {
  return saveAbout(name, ".csv", async () => {
    const rows = (await make()).map((row) => row.map((cell) => (typeof cell === "boolean" ? String(cell) : cell)));
    return withTables((api) => api.writeCsv(rows));
  });
}
