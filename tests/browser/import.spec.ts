import { readFileSync } from "node:fs";
import { expect, reference, test } from "./support";

const file = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
const open = (app, ...files) => app.field("Open file").setInputFiles(files);
const RATES = "From,To,Carrier,Rate,Minimum charge\nArvo,Belm,Heron,2,50";
const orders = (rows) => file("orders.csv", `Order,From,To,Weight (kg)\n${rows}`);

test("a question is answered by a click, checked by a worked price, and remembered", async ({ app, page }) => {
  await open(app, file("rates.csv", RATES), orders("malt,Arvo,Belm,400"));
  await expect(app.alert()).toContainText('What is a "Rate" such as 2 for?');
  await expect(app.button("Import")).toBeDisabled();
  await expect(page.locator("th.queried")).toContainText("Rate");
  await app.click("For each kg");
  await expect(page.getByText("malt, 400 kg, Arvo to Belm by Heron: 400 × 2.00 = 800")).toBeVisible();
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText("800");

  await app.visit();
  await open(app, file("next.csv", RATES.replace(",2,", ",3,")), orders("hops,Arvo,Belm,100"));
  await expect(page.getByText("Read as last time")).toBeVisible();
  await expect(page.getByText("100 × 3.00 = 300")).toBeVisible();
  await app.click("Start afresh");
  await expect(app.alert()).toContainText("such as 3");
});

test("any column takes any role, a price is a formula, and the worked price follows", async ({ app, page }) => {
  await open(app, file("rates.csv", "From,To,Far,Each,Least,Days\nArvo,Belm,100,2,150,3"));
  await expect(app.alert()).toContainText("No table of orders was found");
  await app.field("Add a file").setInputFiles(orders("malt,Arvo,Belm,400"));
  await app.field("What rates.csv holds").selectOption("edges");
  await app.field("Column Each").selectOption("unit_rate");
  await app.type("Unit of Each", "per 100 kg");
  await app.field("Column Far").selectOption("dismissed");
  await app.field("Column Least").selectOption("minimum");
  await expect(page.locator(".worked")).toContainText("150");
  await app.type("Or the price is", "=MAX([Lest], [Far] * [Each])");
  await expect(app.alert()).toContainText('There is no column "Lest"');
  await app.type("Or the price is", "=MAX([Least], [Far] * [Each])");
  await expect(page.locator(".worked")).toContainText("max(150, 100 × 2)");
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText("200");
});

test("next week's orders are priced afresh by the sheets that stayed with the work", async ({ app, page }) => {
  const rates = "From,To,Carrier,Rate per kg,Handling per pallet\nArvo,Belm,Heron,2,10";
  const week = (row) => file("week.csv", `Order,From,To,Weight (kg),Pallets\n${row}`);
  await open(app, file("rates.csv", rates), week("malt,Arvo,Belm,400,3"));
  await app.takeFirstReplies();
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText("830");
  await app.saved();
  await page.reload();
  for (const [row, cost] of [
    ["malt,Arvo,Belm,400,7", "870"],
    ["rye,Arvo,Belm,100,1", "210"],
  ]) {
    await open(app, week(row));
    await app.click("Use the rates that are open");
    await app.click("Import");
    await expect(app.figure("Optimum")).toHaveText(cost);
  }
});

test("keystone goes in unchanged, with its tender as cases and its places on a map", async ({ app, page }) => {
  test.skip(!reference, "ANTLANE_REFERENCE_DIR is not set");
  await open(app, `${reference}/workbooks/keystone.xlsx`);
  expect(await app.takeFirstReplies()).toBeLessThanOrEqual(20);
  await expect(page.getByText("96 of 96 match what you paid.")).toBeVisible();
  await app.click("Import");
  await expect(app.button("Case 2")).toBeVisible();
  await app.click("Place on a map…");
  await expect(page.getByText("17 of 18 places were found.")).toBeVisible();
  await app.type("LA X-Dock", "Los Angeles, CA");
  await expect(page.getByText("18 of 18 places were found.")).toBeVisible();
});

test("version 1 of the remembered answers still opens", async ({ app, page }) => {
  const stored = readFileSync("tests/samples/imports-v1.json", "utf8");
  await page.evaluate((text) => localStorage.setItem("antlane-imports", text), stored);
  await open(
    app,
    file("week2-rates.csv", "From,To,Heron,Ibis\nA,B,9,7"),
    file("week2-orders.csv", "Order,From,To\nmalt,A,B"),
  );
  await expect(page.getByText("malt, A to B by Ibis: 7")).toBeVisible();
});

test("version 2, a remembered recipe, still opens", async ({ app, page }) => {
  const stored = readFileSync("tests/samples/imports-v2.json", "utf8");
  await page.evaluate((text) => localStorage.setItem("antlane-imports", text), stored);
  await open(
    app,
    file("week2-rates.csv", "From,To,Miles,Each,Least,Fuel\nA,B,500,2,650,0.4"),
    file("week2-orders.csv", "Order,From,To\nmalt,A,B"),
  );
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText(/^1,?200$/);
});

test("new orders are mended or left out, and loaded against the open rates", async ({ app, page }) => {
  await app.open("tests/samples/instance-v2.json", "Every field of format 2");
  await open(app, orders("a,Torino,Milan,4000\nb,Oslo,Milan,1\nc,Depot,Milan,3000"));
  await app.click("Use the rates that are open");
  await app.click('It is "Turin"');
  await page.locator(".question", { hasText: "Oslo" }).getByRole("button", { name: "Leave its orders out" }).click();
  await expect(page.locator(".question")).toHaveCount(1);
  await expect(app.alert()).toContainText("Depot");
  await app.field("It is").fill("Turin");
  await app.field("It is").press("Enter");
  await app.click("Import");
  // Pooled, 7 t go as 8 t at 22, less 10% for sharing.
  await expect(app.figure("Optimum")).toHaveText("158.40");
  await expect(page.getByRole("region", { name: "Left out" })).toContainText(
    /1 of 3 left out.*"b .*Oslo.*no lane serves/,
  );
  await app.unfold("Take it away");
  expect(readFileSync(await app.download(() => app.click("The bill as CSV")), "utf8")).toMatch(/Left out: b .*no lane/);
  await app.click("One-page summary…");
  await expect(page.getByRole("dialog")).toContainText("Left out, and in no total: b ");
  await app.click("Close");

  // Next week that order is asked about again, and the terms on trial still hold.
  await app.field("Off per extra load").fill("0.2");
  await app.click("Save");
  await expect(page.getByText("Keep the terms on trial first")).toBeVisible();
  await page.keyboard.press("Escape");
  await open(app, orders("d,Turin,Milan,4000\ne,Oslo,Milan,1\nf,Turin,Milan,3000"));
  await app.click("Use the rates that are open");
  await app.click("Leave its orders out");
  await app.click("Import");
  await expect(page.getByText("The terms that were on trial apply")).toBeVisible();
  await expect(app.figure("Optimum")).toHaveText("140.80");
});

test("a public rate card with 9,042 orders is solved in the page", async ({ app, page }) => {
  test.skip(!reference, "ANTLANE_REFERENCE_DIR is not set");
  await open(app, `${reference}/public/FreightRates.csv`, `${reference}/public/OrderList.csv`);
  await app.click("No, that is who carries it today");
  await page
    .locator(".question", { hasText: "Service_Level" })
    .getByRole("button", { name: "No", exact: true })
    .click();
  await app.takeFirstReplies();
  await expect(page.getByText("left out 173 rows")).toBeVisible();
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText("15,923.79", { timeout: 60_000 });
});

test("the unit of a capacity is kept", async ({ app }) => {
  await open(
    app,
    file("rates.csv", "From,To,Price per load,Capacity (t)\nA,B,9,20"),
    file("o.csv", "From,To,Weight (t)\nA,B,4"),
  );
  await app.takeFirstReplies();
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText("9");
  expect((await app.savedInstance()).demand_unit).toBe("t");
});
