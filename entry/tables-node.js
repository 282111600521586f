// `antlane/tables` as Node sees it.
import { readFile } from "node:fs/promises";
import "./v8.js";
import load from "../pkg/antlane_tables.js";

export * from "../pkg/antlane_tables.js";

/** @type {typeof load} */
const init = (source) =>
  load(source ?? { module_or_path: readFile(new URL("../pkg/antlane_tables_bg.wasm", import.meta.url)) });

export default init;
