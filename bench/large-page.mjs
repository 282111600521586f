// The page at 150 and 1,000 loads: the colony's pace, the first plan, the frames, and how soon it stops.
import { join } from "node:path";
import { figure, frameRow, open, press, withPage } from "./page.mjs";
import { reference, rounded, skipped, timeRow } from "./shared.mjs";

/** @typedef {import("./page.mjs").Page} Page */

/**
 * The time from a press until the page shows that it has stopped.
 * @param {Page} page
 * @param {string} name
 * @returns {Promise<number>}
 */
function untilStopped(page, name) {
  return page.getByRole("button", { name, exact: true }).evaluate((/** @type {HTMLElement} */ button) => {
    const [began, before] = [performance.now(), button.outerHTML];
    button.click();
    return new Promise((resolve) => {
      const look = () =>
        button.isConnected && button.outerHTML === before
          ? requestAnimationFrame(look)
          : resolve(performance.now() - began);
      requestAnimationFrame(look);
    });
  });
}

/** @param {import("./shared.mjs").Report} report */
export async function largePage(report) {
  if (!reference) return report(skipped("The page at 150 and 1,000 loads"));
  const week = (/** @type {string} */ name) => join(reference ?? "", "weeks", `${name}.json`);
  await withPage(async (page) => {
    await open(page, week("flat-n40-m150"));
    await page.getByRole("tab", { name: "Run" }).click();
    await page.getByLabel("Speed").press("End");
    await page.getByText("not proven", { exact: true }).waitFor({ timeout: 60_000 });
    await press(page, "Play");
    const iteration = async () => Number.parseInt((await figure(page, "Iteration").textContent()) ?? "", 10);
    const [began, first] = [performance.now(), await iteration()];
    await page.waitForTimeout(6000);
    const pace = ((await iteration()) - first) / ((performance.now() - began) / 1000);
    report({
      what: "Fitted DACO in the page, `flat-n40-m150`",
      ours: `${rounded(pace)} iterations a second`,
      peer: "",
      result: "",
      target: "10",
      met: pace >= 10,
    });
    report(await frameRow(page, "Main-thread time per frame, flat out, `flat-n40-m150`"));
  });
  await withPage(async (page) => {
    const began = performance.now();
    await open(page, week("week-n60-m1000"));
    await page.getByRole("tab", { name: "Discounts" }).click();
    await figure(page, "Best cost").filter({ hasText: /\d{3}/ }).waitFor({ timeout: 60_000 });
    report(timeRow("A first plan in the page, 1,000 loads", performance.now() - began, 10_000));
    const { x = 0, y = 0, width = 0, height = 0 } = (await page.locator("canvas").first().boundingBox()) ?? {};
    const explore = async () => {
      // A still map asks for no frames, and there must be frames to count.
      await page.evaluate(function tick() {
        requestAnimationFrame(tick);
      });
      const wander = async () => {
        for (let move = 0; move < 150; move++)
          await page.mouse.move(
            x + width * (0.5 + 0.3 * Math.sin(move / 20)),
            y + height * (0.5 - 0.3 * Math.cos(move / 31)),
          );
      };
      await wander();
      // From an empty corner, so that it is the map that moves and not a node.
      await page.mouse.move(x + 5, y + 5);
      await page.mouse.down();
      await wander();
      await page.mouse.up();
    };
    report(await frameRow(page, "The same while pointing at and panning their flow map", explore));
    report(timeRow("Stop, 1,000 loads", await untilStopped(page, "Stop"), 200));
    await page.getByRole("tab", { name: "Run" }).click();
    await press(page, "Play");
    await page.waitForTimeout(3000);
    report(timeRow("Pause, 1,000 loads", await untilStopped(page, "Pause"), 200));
  });
}
