import { readFileSync } from "node:fs";
import { expect, native, test } from "./support";

const STAGED = "examples/staged-7.json";

test("the optimum, the gap and the optimal routes are shown", async ({ app, page }) => {
  await app.openUnfitted(STAGED);
  await expect(app.figure("Optimum")).toHaveText("187");
  await app.playToTheEnd();
  const cost = Number(await app.figure("Best cost").textContent());
  await expect(app.figure("Gap")).toHaveText(`${Number(((cost / 187 - 1) * 100).toFixed(1))}%`);
  await expect(page.getByRole("img", { name: "Fitness over the run" })).toContainText("Optimum");
  const before = await app.drawing();
  await app.field("Outline the optimal routes").check();
  await expect.poll(app.drawing).not.toBe(before);
});

test("an unproven optimum is a range", async ({ app }) => {
  await app.choose("hard.json", JSON.stringify(native("generate", "--nodes=150", "--tasks=12", "--seed=1")));
  await expect(app.figure("Optimum")).toHaveText(/^[\d.,]+–[\d.,]+$/);
  await app.click("Stop searching");
  await expect(app.page.getByText("not proven", { exact: true })).toBeVisible();
  await app.click("Search 60 s more");
  await expect(app.button("Stop searching")).toBeVisible();
});

test("with no plan, the page says which tasks compete", async ({ app, page }) => {
  await app.open("tests/cases/infeasible-together.json");
  await expect(app.figure("Optimum")).toHaveText("none");
  await expect(page.getByText("a, b and c compete for capacity")).toBeVisible();
});

test("every algorithm runs in the page as it does natively", async ({ app }) => {
  await app.openUnfitted(STAGED);
  await app.type("Seed", 3);
  for (const algorithm of ["mmas", "ga", "enumeration", "exact"]) {
    await app.field("Algorithm").selectOption(algorithm);
    await expect(app.figure("Iteration")).toHaveText("0");
    await app.playToTheEnd();
    await expect(app.figure("Best cost")).toHaveText(
      String(native("solve", STAGED, `--algorithm=${algorithm}`, `--fit=${algorithm === "mmas"}`, "--seed=3").cost),
    );
  }
});

test("the experiment gives the command's table, exports it, sweeps and cancels", async ({ app, page }) => {
  await app.openUnfitted(STAGED);
  await app.tab("Compare");
  await app.type("Runs of each", 6);
  await app.click("Run the experiment");
  const csv = readFileSync(await app.download(() => app.click("Table as CSV")), "utf8");
  const { rows, optimum } = native("compare", STAGED, "--fit=false", "--runs=6");
  expect(optimum).toBe(187);
  for (const row of rows)
    expect(csv).toMatch(
      new RegExp(
        `^${row.algorithm.replace("mmas", "Hybrid")}[^,]*,${[row.runs_with_plan, row.best, row.worst, row.mean, row.std_dev, 100 * row.gap]},[^,]*,${row.runs_at_optimum},6,`,
        "im",
      ),
    );
  await expect(page.getByRole("row", { name: /^Hybrid/ })).toContainText("6 / 6187187187");

  await app.field("Sweep").selectOption("delta");
  await app.type("Runs of each", 1000);
  await app.click("Run the experiment");
  await expect(page.getByRole("row", { name: /^DACO, δ = 100 [1-9]/ })).toBeVisible();
  await app.click("Cancel");
  await expect(app.button("Run the experiment")).toBeVisible();
  await app.open("examples/staged-15.json");
  await expect(page.getByRole("table", { name: "Comparison" })).toBeHidden();
});
