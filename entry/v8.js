// Node 20 crashes if it deoptimises a function into which it has inlined a wasm call that returns an object.
import { setFlagsFromString } from "node:v8";

if (process.versions.node.startsWith("20.")) setFlagsFromString("--no-turbo-inline-js-wasm-calls");
