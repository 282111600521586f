// A planner's studies in the page, at 150 loads.
import { join } from "node:path";
import { figure, open, press, withPage } from "./page.mjs";
import { duration, median, reference, skipped, timeRow } from "./shared.mjs";

/**
 * Runs in the page: the time from moving the slider to a new figure.
 * @param {Element} slider
 * @param {string} rate
 * @returns {Promise<number>}
 */
function untilNewFigure(slider, rate) {
  const [headline, began] = [document.querySelector(".headline"), performance.now()];
  const before = headline?.querySelector("output")?.textContent;
  Object.assign(slider, { value: rate }).dispatchEvent(new Event("input", { bubbles: true }));
  return new Promise((resolve) => {
    const look = () =>
      headline?.querySelector("output")?.textContent === before || headline?.matches(".stale")
        ? requestAnimationFrame(look)
        : resolve(performance.now() - began);
    requestAnimationFrame(look);
  });
}

/** @type {(page: import("./page.mjs").Page, loads: string) => Promise<import("./shared.mjs").Row>} */
async function sliderRow(page, loads) {
  /** @type {number[]} */
  const times = [];
  for (const rate of [0.05, 0.2, 0.02, 0.3, 0.08, 0.15, 0.04, 0.25, 0.1]) {
    times.push(await page.getByLabel("Off per extra load").evaluate(untilNewFigure, String(rate)));
    await page.waitForTimeout(700);
  }
  const slowest = Math.max(...times);
  const words = `median ${duration(median(times))}, at most ${duration(slowest)}`;
  return timeRow(`A first figure after moving a slider, ${loads}`, slowest, 200, words);
}

/** @param {import("./shared.mjs").Report} report */
export async function studies(report) {
  if (!reference) return report(skipped("The planner's studies"));
  const workbook = join(reference, "workbooks/hundred-fifty.xlsx");
  await withPage(async (page) => {
    await page.getByLabel("Open file").setInputFiles(workbook);
    await press(page, "Import");
    await figure(page, "Saved").filter({ hasText: "0" }).waitFor();
    report(await sliderRow(page, "150 loads"));
    const began = performance.now();
    await press(page, "Cost at every rate");
    await page.locator(".sweeps [data-bounded='11']").waitFor({ timeout: 60_000 });
    const sweep = performance.now() - began;
    report(timeRow("A whole first sweep, each rate with a bound within 10%", sweep, 5000));
  });
  await withPage(async (page) => {
    const began = performance.now();
    await open(page, join(reference ?? "", "dated/dated-n40-m150.json"));
    await page.getByRole("tab", { name: "Discounts" }).click();
    await page.locator(".planning output").first().filter({ hasText: /\d{3}/ }).waitFor({ timeout: 60_000 });
    report(timeRow("A first plan in the page, 150 dated loads", performance.now() - began, 3000));
    report(await sliderRow(page, "150 dated loads"));
  });
}
