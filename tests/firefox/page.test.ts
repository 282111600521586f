// Playwright cannot drive an ordinary Firefox, so Puppeteer does.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { preview } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { findFirefox } from "../../scripts/browsers.mjs";
import { native } from "../wasm/support";

const executablePath = findFirefox();

test.skipIf(!executablePath).each(["served", "as one file"])("the page runs in Firefox, %s", async (form) => {
  const server = await preview({ logLevel: "error", preview: { host: "127.0.0.1", port: 0 } });
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    defaultViewport: { width: 1280, height: 720 },
  });
  onTestFinished(() => Promise.all([browser.close(), server.close()]).then(() => {}));
  const [page, faults] = [await browser.newPage(), []];
  page.on("pageerror", (error) => faults.push(error));
  const press = (words) => page.locator(`::-p-xpath(//button[normalize-space()="${words}"][not(@disabled)])`).click();
  const figures = () => page.$$eval(".headline output", (all) => all.map((each) => each.textContent));
  const patiently = { timeout: 30_000 };

  await page.goto(form === "served" ? server.resolvedUrls.local[0] : pathToFileURL("dist/antlane.html").href);
  await (await page.waitForSelector("input[type=file]")).uploadFile(resolve("examples/staged-7.json"));
  await expect.poll(figures, patiently).toContain("187");
  await press("7 nodes");
  const seed = await page.evaluate(
    () => [...document.querySelectorAll("label")].find((label) => label.textContent === "Seed").control.value,
  );
  await press("Play");
  const { cost } = JSON.parse(
    native("solve", "examples/staged-7.json", "--algorithm=daco", "--fit=false", `--seed=${seed}`, "--json"),
  );
  await expect.poll(figures, patiently).toEqual(["30", String(cost), "187", expect.any(String)]);
  await press("Discounts");
  await expect.poll(figures, patiently).toEqual(["187", "247", "60"]);
  await (await page.$("input[type=file]")).uploadFile(resolve("tests/samples/tables-v1.xlsx"));
  await press("Import");
  await expect
    .poll(() => page.$eval(".title strong", (title) => title.textContent), patiently)
    .toBe("Two loads to Shanghai");
  expect(faults).toEqual([]);
});
