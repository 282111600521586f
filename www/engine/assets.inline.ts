// The same as assets.ts, for the build that is one file and can fetch nothing.
import solver from "#pkg/antlane_bg.wasm?packed";
import tables from "#pkg/antlane_tables_bg.wasm?packed";
import type { ModuleName } from "./assets";
import InlineWorker from "./worker?worker&inline";

export function spawnWorker(): Worker {
  return new InlineWorker();
}

export function wasmBytes(name: ModuleName): Promise<ArrayBuffer> {
  const packed = Uint8Array.from(atob(name === "tables" ? tables : solver), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
