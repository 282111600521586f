// The page's memory over many cycles. Puppeteer drives it, since Playwright cannot reach a worker's heap.
import puppeteer from "puppeteer-core";
import { requireChromium } from "../scripts/browsers.mjs";
import { rounded, withServer } from "./shared.mjs";

/** @typedef {import("puppeteer-core").Page} Page */

/** The kinds of thing in a heap snapshot that a script makes. The rest are compiled code and the browser's records. */
const MADE_BY_SCRIPT = ["object", "closure", "regexp", "array", "string", "concatenated string", "sliced string"];
/** The browser's own things that a script can keep alive. */
const HELD_BY_SCRIPT = /^(Detached |<|Text$|system \/ JSArrayBufferData)/;

/**
 * The bytes of live objects, strings, elements and buffers in one thread.
 * @param {import("puppeteer-core").CDPSession} session
 */
async function liveBytes(session) {
  let text = "";
  const keep = (/** @type {{chunk: string}} */ { chunk }) => {
    text += chunk;
  };
  session.on("HeapProfiler.addHeapSnapshotChunk", keep);
  await session.send("HeapProfiler.takeHeapSnapshot");
  session.off("HeapProfiler.addHeapSnapshotChunk", keep);
  const { snapshot, nodes, strings } = JSON.parse(text);
  const [kinds, fields] = [snapshot.meta.node_types[0], snapshot.meta.node_fields];
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length) {
    const [kind, name] = [kinds[nodes[at]], strings[nodes[at + 1]]];
    if (MADE_BY_SCRIPT.includes(kind) || (kind === "native" && HELD_BY_SCRIPT.test(name)))
      bytes += nodes[at + fields.indexOf("self_size")];
  }
  return bytes;
}

/**
 * @param {Page} page
 * @param {string} name
 */
async function loadRunAndReset(page, name) {
  const shows = async (/** @type {string} */ selector, /** @type {string} */ words) => {
    const test = `document.querySelector("${selector}").textContent.startsWith("${words}")`;
    while (!(await page.evaluate(test))) await new Promise((wake) => setTimeout(wake, 15));
  };
  const input = await page.$("input[type=file]");
  await input?.uploadFile(`examples/${name}.json`);
  await input?.dispose();
  await shows(".title strong", name);
  await page.evaluate("document.querySelector('[role=tab]').click()");
  await page.keyboard.press("Space");
  await shows(".transport-state", "Finished");
  await page.keyboard.press("r");
  await shows("output", "0");
  // The next file then opens while the planner's worker is busy, which has that worker replaced.
  await page.evaluate(
    "[...document.querySelectorAll('[role=tab]')].find((tab) => tab.textContent.includes('Discounts')).click()",
  );
}

/** @param {Page} page */
async function measure(page) {
  const whole = await page.evaluate("performance.measureUserAgentSpecificMemory().then(({ bytes }) => bytes)");
  const main = await page.createCDPSession();
  let live = 0;
  for (const session of [main, ...page.workers().map(({ client }) => client)]) live += await liveBytes(session);
  await main.detach();
  return { live, whole: Number(whole) };
}

/** @param {import("./shared.mjs").Report} report */
export async function memory(report) {
  const args = [
    "--enable-blink-features=ForceEagerMeasureMemory",
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ];
  const defaultViewport = { width: 1280, height: 720 };
  const browser = await puppeteer.launch({ executablePath: await requireChromium(), args, defaultViewport });
  const found = /** @type {Awaited<ReturnType<typeof measure>>[]} */ ([]);
  await withServer(async (address) => {
    const page = await browser.newPage();
    await page.goto(address);
    await page.waitForSelector(".app");
    await page.keyboard.type("]".repeat(10));
    for (let cycle = 1; cycle <= 100; cycle++) {
      await loadRunAndReset(page, `staged-${cycle % 2 ? 15 : 30}`);
      if (cycle === 10 || cycle === 100) found.push(await measure(page));
    }
  }).finally(() => browser.close());
  for (const [key, what] of /** @type {const} */ ([
    ["live", "Live objects and buffers in the page and its workers"],
    ["whole", "All their memory, compiled code and the browser's records included"],
  ])) {
    const [early = 0, late = 0] = found.map((bytes) => bytes[key] / 2 ** 20);
    report({
      what: `${what}, after 100 cycles against 10`,
      ours: `${rounded(late)} MB`,
      peer: `${rounded(early)} MB`,
      result: `${(late / early).toFixed(4)}×`,
      target: "1×",
      met: late <= early,
    });
  }
}
