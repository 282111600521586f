// The page in Chromium: its frames and its first load.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { requireChromium } from "../scripts/browsers.mjs";
import { duration, megabytes, reference, rounded, skipped, withServer } from "./shared.mjs";

const FRAME_MILLISECONDS = 1000 / 60;
const SECONDS_PLAYED = 6;

/** @typedef {import("@playwright/test").Page} Page */

/** @param {(page: Page, served: Set<string>) => Promise<void>} use */
export async function withPage(use, hash = "#example=three-loads") {
  const browser = await chromium.launch({ executablePath: await requireChromium() });
  await withServer(async (address, served) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.goto(address + hash);
    await figure(page, "Optimum").filter({ hasText: /\d{3}/ }).waitFor({ timeout: 60_000 });
    await use(page, served);
  }).finally(() => browser.close());
}

export const figure = (/** @type {Page} */ page, /** @type {string} */ name) =>
  page.getByRole("status", { name, exact: true });
export const press = (/** @type {Page} */ page, /** @type {string} */ name) =>
  page.getByRole("button", { name, exact: true }).click();

/**
 * @param {Page} page
 * @param {string} path
 */
export async function open(page, path) {
  await page.getByLabel("Open file").setInputFiles(path);
  await page.locator(".title strong", { hasText: JSON.parse(readFileSync(path, "utf8")).name }).waitFor();
}

/**
 * The main thread's time on tasks between one animation frame and the next.
 * @param {{name: string, pid: number, tid: number, ts: number, dur?: number}[]} events
 */
function frameTimes(events) {
  const frames = events.filter(({ name }) => name === "FireAnimationFrame").sort((a, b) => a.ts - b.ts);
  const tasks = events
    .filter(({ name, pid, tid }) => name === "RunTask" && pid === frames[0]?.pid && tid === frames[0]?.tid)
    .sort((a, b) => a.ts - b.ts);
  const [times, busy] = [/** @type {number[]} */ ([]), { sum: 0, frame: 0 }];
  for (const { ts, dur = 0 } of tasks) {
    busy.sum += dur / 1000;
    if ((frames[busy.frame]?.ts ?? Number.POSITIVE_INFINITY) > ts + dur) continue;
    while ((frames[busy.frame]?.ts ?? Number.POSITIVE_INFINITY) <= ts + dur) busy.frame++;
    times.push(busy.sum);
    busy.sum = 0;
  }
  return times.sort((a, b) => a - b);
}

/**
 * Traces the page for a while, or for as long as `act` takes.
 * @param {Page} page
 * @param {string} what
 * @param {() => Promise<unknown>} act
 */
export async function frameRow(page, what, act = () => page.waitForTimeout(1000 * SECONDS_PLAYED)) {
  const browser = page.context().browser();
  await browser?.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  await act();
  const times = frameTimes(JSON.parse(String(await browser?.stopTracing())).traceEvents);
  const within = times.filter((time) => time <= FRAME_MILLISECONDS).length / times.length;
  return {
    what,
    ours: `95th percentile ${duration(times[Math.floor(0.95 * times.length)] ?? 0)}, of ${times.length} frames`,
    peer: duration(FRAME_MILLISECONDS),
    result: `${rounded(100 * within)}% within`,
    target: "95%",
    met: within >= 0.95,
  };
}

/** @param {import("./shared.mjs").Report} report */
export async function frames(report) {
  await withPage(async (page) => {
    await press(page, "Examples");
    await page.getByText("Six loads across Europe").click();
    await press(page, "Play");
    report(await frameRow(page, "Main-thread time per frame, the first screen with its swarm"));
  });

  for (const file of ["instances/map-n300-m3", "orlib/rcsp19"]) {
    const what = `Main-thread time per frame, flat out, ${file.split("/")[1]}`;
    if (!reference) return report(skipped(what));
    const path = join(reference, `${file}.json`);
    await withPage(async (page) => {
      await open(page, path);
      await page.getByText("More settings").click();
      await page.getByLabel("Length of the run").fill("1000000");
      await page.getByLabel("Speed").press("End");
      await page.locator(".panel").evaluate((panel) => panel.scrollTo(0, 0));
      await page.getByText("searching…").waitFor({ state: "hidden", timeout: 60_000 });
      await press(page, "Play");
      report(await frameRow(page, what));
      await page.getByRole("button", { name: "Pause" }).waitFor({ timeout: 1000 });
    });
  }
}

/** Milliseconds until the network is drawn, and until it can be played, on a line of 10 Mbit/s. */
async function firstVisit(/** @type {Page} */ page) {
  const fresh = await /** @type {import("@playwright/test").Browser} */ (page.context().browser()).newPage();
  const line = { offline: false, latency: 20, downloadThroughput: 1.25e6, uploadThroughput: 1.25e6 };
  await (await fresh.context().newCDPSession(fresh)).send("Network.emulateNetworkConditions", line);
  await fresh.goto(page.url(), { waitUntil: "commit" });
  const when = async (/** @type {string} */ selector) =>
    (
      await fresh.waitForFunction((wanted) => document.querySelector(wanted) && performance.now(), selector)
    ).jsonValue();
  const times = [await when(".app canvas"), await when(".ramp")];
  await fresh.close();
  return times.map(Number);
}

/** @param {import("./shared.mjs").Report} report */
export async function load(report) {
  await withPage(async (page, served) => {
    await page.waitForLoadState("networkidle");
    const bytes = [...served].reduce((sum, path) => sum + gzipSync(readFileSync(join("dist", path))).length, 0);
    const visits = [];
    for (let visit = 0; visit < 5; visit++) visits.push(await firstVisit(page));
    const [drawn = 0, ready = 0] = visits.sort(([a = 0], [b = 0]) => a - b)[2] ?? [];
    report({
      what: "A first visit at 10 Mbit/s, until the network is drawn",
      ours: `${megabytes(bytes)} gzipped in all; it can be played after ${duration(ready)}`,
      peer: "",
      result: duration(drawn),
      target: "1 s",
      met: drawn <= 1000,
    });
  }, "");
  const { length } = readFileSync("dist/antlane.html");
  report({
    what: "The offline file",
    ours: "",
    peer: "",
    result: megabytes(length),
    target: "5 MB",
    met: length <= 5e6,
  });
}
