// A cell of a large instance: how soon it shows what was typed, and how soon that is checked.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { open, press, withPage } from "./page.mjs";
import { timeRow } from "./shared.mjs";

const [NODES, EDGES, CELLS] = [2000, 20_000, 7];

function largeInstance() {
  const nodes = Array.from({ length: NODES }, (_, node) => ({
    id: `n${node}`,
    x: node % 50,
    y: Math.floor(node / 50),
  }));
  const edges = Array.from({ length: EDGES }, (_, edge) => ({
    id: `e${edge}`,
    from: `n${edge % NODES}`,
    to: `n${(edge + ([1, 50, 51, NODES - 1, NODES - 50][Math.floor(edge / NODES) % 5] ?? 1)) % NODES}`,
    provider: `P${Math.floor(edge / (5 * NODES))}`,
    cost: 1 + (edge % 7),
    time: 1 + (edge % 5),
  }));
  const tasks = [1, 2, 3].map((task) => ({ id: `t${task}`, from: `n${task}`, to: `n${task * 600}` }));
  return { format: "antlane/1", name: "large", nodes, edges, tasks };
}

/**
 * Runs in the page: presses Enter in the cell that is being edited, and waits for the frames that show each state.
 * @param {HTMLElement} cell
 * @returns {Promise<number[]>}
 */
async function shownAndChecked(cell) {
  const [began, typed] = [performance.now(), cell.querySelector("input")?.value];
  cell.querySelector("input")?.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
  const until = async (/** @type {() => boolean} */ holds) => {
    do await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    while (!holds());
    return performance.now() - began;
  };
  return [await until(() => cell.textContent === typed), await until(() => !cell.classList.contains("unchecked"))];
}

/** @param {import("./shared.mjs").Report} report */
export async function editing(report) {
  const folder = mkdtempSync(join(tmpdir(), "antlane-"));
  writeFileSync(join(folder, "large.json"), JSON.stringify(largeInstance()));
  await withPage(async (page) => {
    await open(page, join(folder, "large.json"));
    await page.getByRole("tab", { name: "Edit" }).click();
    await press(page, "Tables");
    const times = /** @type {number[][]} */ ([]);
    for (let line = 0; line < CELLS; line++) {
      const cell = page.locator(`[aria-rowindex="${line + 2}"] .price`);
      await cell.click();
      await page.waitForTimeout(1000);
      await page.keyboard.type(String(100 + line));
      times.push(await cell.evaluate(shownAndChecked));
    }
    const median = (/** @type {number} */ which) =>
      times.map((pair) => pair[which] ?? 0).sort((a, b) => a - b)[CELLS >> 1] ?? 0;
    report(timeRow("A cell of 20,000 edges shows what was typed", median(0), 100));
    report(timeRow("The same is checked", median(1), 1000));
  }).finally(() => rmSync(folder, { recursive: true }));
}
