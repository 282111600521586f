// Input at each limit must run, and input past one must be refused quickly, both within 1 GB.
import { spawnSync } from "node:child_process";
import { deflateSync } from "node:zlib";
import { zipSync } from "fflate";

import { binary, duration, freshWasm, milliseconds, scratchFile } from "./shared.mjs";

const MB = 2 ** 20;

/**
 * Nodes on a ring with chords, crossed by tasks with a deadline and a demand.
 * @param {number} nodes
 * @param {number} edges
 * @param {number} tasks
 */
function ring(nodes, edges, tasks) {
  const each = (/** @type {number} */ length) => Array.from({ length }, (_, index) => index);
  const edge = (/** @type {number} */ at) => {
    const [from, to] = [`n${at % nodes}`, `n${(at + 1 + 7 * Math.floor(at / nodes)) % nodes}`];
    return {
      id: `e${at}`,
      from,
      to,
      two_way: true,
      cost: 5 + ((at * 7) % 23),
      time: 3 + ((at * 11) % 17),
      capacity: 20 + (at % 40),
    };
  };
  return JSON.stringify({
    format: "antlane/1",
    discount: { rate: 0.3, floor: 0.5 },
    nodes: each(nodes).map((node) => ({ id: `n${node}` })),
    edges: each(edges).map(edge),
    tasks: each(tasks).map((task) => ({
      id: `t${task}`,
      from: `n${task % nodes}`,
      to: `n${(task + (nodes >> 2) + 1) % nodes}`,
      demand: 2,
      deadline: 5000,
    })),
  });
}

/**
 * Runs the command on a file, with its address space capped where the shell can do that.
 * @param {string | Uint8Array} content
 * @param {string[]} args
 */
function attempt(content, ...args) {
  const path = scratchFile("input", content);
  const [program = "", ...rest] = [
    ...(process.platform === "linux" ? ["sh", "-c", 'ulimit -v 1048576; exec "$@"', "sh"] : []),
    binary,
    ...args,
    path,
  ];
  const began = performance.now();
  const { status, stderr } = spawnSync(program, rest, { encoding: "utf8", maxBuffer: 2 ** 28 });
  return { status, stderr, time: performance.now() - began };
}

/** @param {import("./shared.mjs").Report} report */
export async function strain(report) {
  const small = ring(8, 16, 2);
  const algorithms = ["daco", "mmas", "ga", "enumeration", "exact"].map((name) => [
    `--algorithm=${name}`,
    "--iterations=1",
    "--ants=5",
    "--time-limit=1",
  ]);
  /** @type {[string, string, string[][]][]} */
  const atLimits = [
    ["5,000 nodes, 50,000 edges and 40 tasks, each algorithm", ring(5000, 50_000, 40), algorithms],
    ["200 tasks on 10,000 edges, each algorithm", ring(1000, 10_000, 200), algorithms],
    ["A file of 32 MB", small.padEnd(32 * MB), [[]]],
    [
      "10,000 ants, and 1,000,000 iterations",
      small,
      [
        ["--algorithm=daco", "--ants=10000"],
        ["--algorithm=daco", "--ants=1", "--iterations=1000000"],
      ],
    ],
  ];
  for (const [what, content, runs] of atLimits) {
    const all = runs.map((flags) => attempt(content, "solve", ...flags));
    const met = all.every(({ status }) => status === 0 || status === 1);
    report({
      what,
      ours: `at most ${duration(Math.max(...all.map(({ time }) => time)))}`,
      peer: "",
      result: met ? "runs" : "fails",
      target: "runs in 1 GB",
      met,
    });
  }

  const wasm = await freshWasm();
  const link = `1.${deflateSync(Buffer.alloc(900 * MB, " ")).toString("base64url")}`;
  const refuseLink = () => {
    try {
      wasm.readLink(link);
    } catch (error) {
      if (!String(error).includes("limit")) throw error;
    }
  };
  const refusals = [
    attempt(small.padEnd(32 * MB + 1), "check"),
    attempt(ring(5001, 10, 1), "check"),
    attempt(ring(5000, 250_000, 1), "check"),
    attempt(ring(300, 10, 10_001), "check"),
    attempt(ring(1000, 10_001, 2000), "check"),
    attempt(`{"format": "antlane/1", "name": ${"[".repeat(15 * MB)}${"]".repeat(15 * MB)}}`, "check"),
    attempt(`from,to,cost\n${"a,b,1\n".repeat(5 * MB)}`, "import"),
    attempt(`from,to,cost\n${",".repeat(30 * MB)}x`, "import"),
    attempt(zipSync({ "xl/worksheets/sheet1.xml": new Uint8Array(300 * MB) }, { level: 1 }), "import"),
    { status: 2, time: milliseconds(refuseLink) },
  ];
  const [slowest, refused] = [
    Math.max(...refusals.map(({ time }) => time)),
    refusals.filter(({ status }) => status === 2).length,
  ];
  const result = `${refused} of ${refusals.length} refused`;
  report({
    what: "Input past a limit, deep nesting, and zip and link bombs",
    ours: `at most ${duration(slowest)}`,
    peer: "",
    result,
    target: "1 s in 1 GB",
    met: refused === refusals.length && slowest < 1000,
  });
}
