import { readFileSync } from "node:fs";
import { expect, test } from "./support";

const SAMPLE = "tests/samples/instance-v2.json";
const TITLE = "Every field of format 2";

function changed(change) {
  const instance = JSON.parse(readFileSync(SAMPLE, "utf8"));
  change(instance);
  return JSON.stringify(instance);
}

async function selectEdge(app, id) {
  await app.tab("Edit");
  await app.click("Tables");
  await app.page.getByRole("button", { name: /^Edges/ }).click();
  await app.page.getByRole("gridcell", { name: id, exact: true }).click();
}

test("someone with no tariffs meets none of them", async ({ app, page }) => {
  for (const tab of ["Run", "Edit", "Discounts"]) {
    await app.tab(tab);
    await expect(page.locator(".app")).not.toContainText(/pool|tariff|left out/i);
  }
  expect(JSON.stringify(await app.savedInstance())).not.toMatch(/pool|tariff/);
});

test("a tariff is edited as bands, and outlasts a link and a reload", async ({ app, page }) => {
  await app.open(SAMPLE, TITLE);
  await expect(app.figure("Optimum")).toHaveText("788");
  await selectEdge(app, "truck");
  await expect(page.getByRole("img", { name: "Price against weight" })).toBeVisible();
  await app.type("Band 1: Per", 0);
  await expect(app.alert()).toContainText("truck, band 1: Per");
  await app.type("Band 1: Per", 10);
  await app.click("Add a band");
  await app.type("Band 2: Rate", 500);
  const bands = [
    { rate: 600, per: 10 },
    { min: 6, rate: 500, per: 10 },
  ];
  await expect.poll(async () => (await app.savedInstance()).edges[0].tariff).toEqual(bands);
  const [instance, link] = [await app.savedInstance(), await app.shareLink()];
  await app.saved();
  for (const address of ["./", link]) {
    await page.goto("about:blank");
    await app.visit(address);
    await expect(app.title()).toHaveText(TITLE);
    expect(await app.savedInstance()).toEqual(instance);
  }
});

test("an edge takes a tariff and gives it up at the same price", async ({ app }) => {
  await app.open("tests/cases/discount-floor.json");
  const before = await app.savedInstance();
  await selectEdge(app, before.edges[0].id);
  await app.field("Price by weight").check();
  await expect(app.field("Band 1: Rate")).toBeVisible();
  expect((await app.savedInstance()).format).toBe("antlane/4");
  await app.field("Price by weight").uncheck();
  await expect(app.field("Band 1: Rate")).toBeHidden();
  expect(await app.savedInstance()).toEqual(before);
});

test("Discounts tries pooling for each provider, and the bill says what it did", async ({ app, page }) => {
  await app.open(SAMPLE, TITLE);
  await app.tab("Discounts");
  await expect(page.getByText(/^Pooling and discounts save/)).toBeVisible();
  await app.click("The bill");
  await expect(page.getByRole("region", { name: "The bill" })).toContainText(
    /billed as 24.t · 1 truck, 79% full · pooling saves 400/,
  );
  await app.field("Rail").uncheck();
  // Apart, rail bills 11 t at 22, 6 t as 8 t at 22, and 2 t at the minimum of 70.
  await expect(app.figure("Optimum")).toHaveText(((645 + 242 + 176 + 70) * 0.8).toFixed(2));
  expect((await app.savedInstance()).providers).toHaveLength(1);
  await app.click("Keep these terms");
  await expect.poll(async () => (await app.savedInstance()).providers).toContainEqual({ id: "Rail", pooled: false });
});

test("one load that cannot arrive does not block the others", async ({ app, page }) => {
  const late = changed((instance) => Object.assign(instance.tasks[1], { deadline: 3 }));
  await app.choose("late.json", late);
  const list = page.getByRole("region", { name: "Left out" });
  await app.click("Plan the rest");
  await expect(list).toContainText(/1 of 3 left out.*wine needs at least 7.*a deadline of 7/);
  await expect(app.figure("Gap")).toHaveText(/%/);
  await app.click("Require every task");
  await expect(page.getByText("No plan exists.")).toBeVisible();

  await app.tab("Discounts");
  await expect(list).toContainText("The totals cover the other 2.");
  await app.click("What if");
  await app.field("Change").selectOption("deadline");
  await app.field("Which").selectOption("wine");
  await app.type("Deadline (h)", 20);
  await app.click("Try it");
  await expect(page.getByRole("table", { name: "Cases" })).toContainText(/788.*not the same loads.*1 load wine–/);
});

test("saving an LP file warns of a figure that solvers misread", async ({ app }) => {
  await app.choose(
    "huge.json",
    changed((instance) => Object.assign(instance.edges[0], { cost: 1e30 })),
  );
  await expect(app.title()).toHaveText(TITLE);
  await app.download(() => app.menu("Save", "LP file"));
  await expect(app.alert()).toContainText("too large for LP solvers");
});
