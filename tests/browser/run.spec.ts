import { readFileSync } from "node:fs";
import { expect, native, test } from "./support";

const STAGED = "examples/staged-7.json";

test("load a file, step, play to the end, continue and reset", async ({ app, page }) => {
  await app.openUnfitted(STAGED);
  await app.type("Seed", 5);
  const expected = (iterations) =>
    String(native("solve", STAGED, "--fit=false", "--algorithm=daco", "--seed=5", `--iterations=${iterations}`).cost);
  const atStart = await app.drawing();

  await app.click("Step");
  await expect(app.figure("Iteration")).toHaveText("1");
  await expect(app.figure("Best cost")).toHaveText(expected(1));
  await expect.poll(app.drawing).not.toBe(atStart);
  const afterOne = await app.drawing();

  await app.playToTheEnd();
  await expect(app.figure("Iteration")).toHaveText("30");
  await expect(app.figure("Best cost")).toHaveText(expected(30));
  await expect(page.getByRole("table", { name: "Plan" }).locator("tfoot")).toContainText(expected(30));
  await expect.poll(app.drawing).not.toBe(afterOne);

  await app.click("Play");
  await expect(app.figure("Iteration")).toHaveText("60");
  await expect(app.figure("Best cost")).toHaveText(expected(60));

  await app.click("Reset");
  await expect(app.figure("Iteration")).toHaveText("0");
  await expect(app.figure("Best cost")).toHaveText("–");
});

test("Space plays and pauses, and the right arrow steps", async ({ app, page }) => {
  await app.click("Step");
  await page.keyboard.press("ArrowRight");
  await expect(app.figure("Iteration")).toHaveText("2");
  await page.keyboard.press("Space");
  await expect(app.button("Pause")).toBeVisible();
  await page.keyboard.press("Space");
  await expect(app.button("Play")).toBeVisible();
});

test("a change of ρ takes effect in mid-run, and shows on an edge", async ({ app, page }) => {
  await app.openUnfitted("tests/cases/discount-floor.json");
  await app.click("Step");
  await expect(app.figure("Iteration")).toHaveText("1");
  await app.type("Pheromone kept (ρ)", 0.5);
  await expect(app.field("Slide rho")).toHaveValue("0.5");
  await app.click("Step");
  await expect(app.figure("Iteration")).toHaveText("2");
  await page.mouse.move(...(await app.at(0.5, 0.5)));
  // (0.3 × 0.9 + 2 / 200) × 0.5 + 2 / 200
  await expect(page.getByRole("tooltip")).toContainText("all tasks0.15");
});

test("zooming changes the drawing and fitting restores it", async ({ app }) => {
  await app.click("Step");
  await expect(app.figure("Iteration")).toHaveText("1");
  await app.click("Fit to window");
  const fitted = await app.drawing();
  await app.click("Zoom in");
  await expect.poll(app.drawing).not.toBe(fitted);
  await app.click("Fit to window");
  await expect.poll(app.drawing).toBe(fitted);
});

test("bad input is explained, and the open instance stays", async ({ app }) => {
  await app.openUnfitted(STAGED);
  await app.click("Step");
  const good = readFileSync(STAGED, "utf8");
  const refusals = [
    [good.slice(0, 400), /line 9.*not valid JSON/],
    [good.replace('"deadline"', '"dedline"'), /task "T1": Unknown key "dedline". Did you mean "deadline"/],
    [good.replace('"to":"2"', '"to":"22"'), /edge "e1", to: Unknown node "22"/],
    [" ".repeat(33 * 2 ** 20), /limit of 32 MB/],
  ];
  for (const [content, message] of refusals) {
    await app.choose("bad.json", content);
    await expect(app.alert()).toContainText(message);
  }
  await app.click("Dismiss");
  await app.type("Pheromone kept (ρ)", 7);
  await expect(app.alert()).toContainText("7 is out of range");
  await expect(app.title()).toHaveText("staged-7");
  await expect(app.figure("Iteration")).toHaveText("1");
});

test("a dropped UTF-16 file opens", async ({ app, page }) => {
  const bytes = [...Buffer.from(`\ufeff${readFileSync(STAGED, "utf8")}`, "utf16le")];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "dropped.json"));
    return transfer;
  }, bytes);
  await page.dispatchEvent("canvas", "drop", { dataTransfer });
  await expect(app.title()).toHaveText("staged-7");
});

test("a worker that dies is reported and restarted", async ({ app, page }) => {
  await app.click("Step");
  await expect(app.figure("Iteration")).toHaveText("1");
  await Promise.all(page.workers().map((worker) => worker.evaluate(() => void setTimeout(() => self.close()))));
  await expect(app.alert()).toContainText("stopped and was restarted");
  await expect(app.figure("Iteration")).toHaveText("0");
  await app.click("Step");
  await expect(app.figure("Iteration")).toHaveText("1");
});
