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
  await app.click("For each unit of the load's size");
  await expect(page.getByText("malt, 400 kg, Arvo to Belm by Heron: 400 × 2.00 = 800")).toBeVisible();
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText("800");

  await app.visit();
  await open(app, file("next.csv", RATES.replace(",2,", ",3,")), orders("hops,Arvo,Belm,100"));
  await expect(page.getByText("Your answers, from last time")).toBeVisible();
  await expect(page.getByText("100 × 3.00 = 300")).toBeVisible();
  await app.click("Start afresh");
  await expect(app.alert()).toContainText("such as 3");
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

test("new orders are mended or left out, and loaded against the open rates", async ({ app, page }) => {
  await app.open("tests/samples/instance-v2.json", "Every field of format 2");
  await open(app, orders("a,Torino,Milan,4000\nb,Oslo,Milan,1\nc,Depot,Milan,3000"));
  await app.click("Use the rates that are open");
  await app.click('It is "Turin"');
  await page.locator(".question", { hasText: "Oslo" }).getByRole("button", { name: "Leave its orders out" }).click();
  await expect(page.locator(".question")).toHaveCount(1);
  await app.field("It is").fill("Turin");
  await app.field("It is").press("Enter");
  await app.click("Import");
  // Pooled, 7 t go as 8 t at 22, less 10% for sharing.
  await expect(app.figure("Optimum")).toHaveText("158.40");
});

test("a public rate card with 9,042 orders is solved in the page", async ({ app, page }) => {
  test.skip(!reference, "ANTLANE_REFERENCE_DIR is not set");
  await open(app, `${reference}/public/FreightRates.csv`, `${reference}/public/OrderList.csv`);
  await app.click("For each unit of the load's size");
  await expect(page.getByText("left out 173 rows")).toBeVisible();
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText("15,923.79", { timeout: 60_000 });
});
