// Makes the README's animation and the guides' screenshots, from the built page.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import gifenc from "gifenc";
import { PNG } from "pngjs";
import { requireChromium } from "./browsers.mjs";
import { root, say } from "./shell.mjs";

const SIZE = { width: 1280, height: 720 };
/** One index of the palette is kept for pixels that are as in the frame before. */
const UNCHANGED = 255;
const folder = join(root, "docs", "images");

/** @param {{pixels: Uint8Array, delay: number}[]} frames */
function animation(frames) {
  const sample = Buffer.concat(frames.filter((_, place) => place % 6 === 0).map(({ pixels }) => pixels));
  const palette = gifenc.quantize(new Uint8Array(sample), UNCHANGED);
  const gif = gifenc.GIFEncoder();
  /** @type {Uint8Array | undefined} */
  let before;
  for (const { pixels, delay } of frames) {
    const indices = gifenc.applyPalette(pixels, palette);
    const changes = indices.map((index, at) => (before?.[at] === index ? UNCHANGED : index));
    const colours = before
      ? undefined
      : Array.from({ length: UNCHANGED + 1 }, (_, index) => palette[index] ?? [0, 0, 0]);
    gif.writeFrame(changes, SIZE.width, SIZE.height, {
      palette: colours,
      delay,
      transparent: !!before,
      transparentIndex: UNCHANGED,
      dispose: 1,
    });
    before = indices;
  }
  gif.finish();
  return gif.bytes();
}

const browser = await chromium.launch({ executablePath: await requireChromium() });
const page = await browser.newPage({ viewport: SIZE, colorScheme: "light", locale: "en" });
const press = (/** @type {string} */ name) => page.getByRole("button", { name, exact: true }).dispatchEvent("click");
const tab = (/** @type {string} */ name) => page.getByRole("tab", { name }).click();
/** @type {Parameters<typeof animation>[0]} */
const frames = [];
const film = async (/** @type {number} */ delay) => {
  await page.waitForTimeout(120);
  frames.push({ pixels: new Uint8Array(PNG.sync.read(await page.screenshot()).data), delay });
};

mkdirSync(folder, { recursive: true });
await page.goto(pathToFileURL(join(root, "dist", "antlane.html")).href);
await page.getByText("Settings", { exact: true }).click();
await page.getByLabel("Seed", { exact: true }).fill("6");
await page.getByLabel("Seed", { exact: true }).blur();
await page.getByText("Settings", { exact: true }).click();
await page.waitForTimeout(3000);
await film(900);
for (let iteration = 1; iteration <= 110; iteration++) {
  await press("Step");
  if (iteration % 3 === 2) await film(iteration === 110 ? 2500 : 200);
}
writeFileSync(join(folder, "antlane.gif"), animation(frames));

await press("Examples");
await page.getByText("Three loads to Shanghai").click();
await page.waitForTimeout(1000);
for (let iteration = 0; iteration < 3; iteration++) await press("Step");
await tab("Learn");

await press("Follow one ant");
await page.locator(".formula").waitFor();
await press("Next");
await page.waitForTimeout(500);
await page.screenshot({ path: join(folder, "follow.png") });
await press("Examples");
await page.getByText("A week to dispatch").click();
await page.waitForTimeout(12_000);
frames.length = 0;
await film(1500);
for (let moment = 20; moment <= 420; moment += 5) {
  await page.getByLabel("The clock").fill(String(moment));
  await film(160);
}
writeFileSync(join(folder, "dispatch.gif"), animation(frames));
await browser.close();
say(`wrote the pictures into ${folder}`);
