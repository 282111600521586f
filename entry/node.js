// The package as Node sees it. The bindings would fetch their module, and Node cannot fetch a file.
import { readFile } from "node:fs/promises";
import "./v8.js";
import load from "../pkg/antlane.js";

export * from "../pkg/antlane.js";

/** @type {typeof load} */
const init = (source) =>
  load(source ?? { module_or_path: readFile(new URL("../pkg/antlane_bg.wasm", import.meta.url)) });

export default init;
