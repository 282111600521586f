// The planner's view at a real week's size.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { clippedFigures, faultyLabels, watchCanvasLabels } from "./looks";
import { accessFaults, expect, native, reference, test } from "./support";

const REPORTS = ["Map", "What to change", "The bill", "Cost at every rate", "Where to negotiate", "What if"];
const numberIn = (text) => Number(text.replace("−", "-").replace(/[^\d.-]/g, ""));

async function openWeek(app, file) {
  if (file.endsWith("fortnight.xlsx")) return app.openFortnight();
  if (file.endsWith(".json")) {
    await app.field("Open file").setInputFiles(file);
    await expect(app.title()).not.toHaveText("Three loads to Shanghai");
    await app.tab("Discounts");
  } else {
    await app.field("Open file").setInputFiles(file);
    await app.click("Import");
    await app.field("Off per extra load").fill("0.1");
  }
  await expect(app.page.getByText("more by rerouting")).toBeVisible();
}

const [LAPTOP, PROJECTOR, PHONE] = [
  [1280, 720],
  [1920, 1080],
  [390, 844],
];

for (const [file, ...sizes] of [
  ["workbooks/forty.xlsx", LAPTOP],
  ["workbooks/hundred-fifty.xlsx", PROJECTOR],
  ["weeks/pooled-n40-m150.json", LAPTOP],
  ["workbooks/fortnight.xlsx", PHONE, LAPTOP, PROJECTOR],
  ["dated/dated-n40-m150.json", LAPTOP, PROJECTOR, PHONE],
]) {
  for (const [place, [width, height]] of sizes.entries()) {
    test(`${file} can be shown in a meeting at ${width} by ${height}${place > 0 ? " @sweep" : ""}`, async ({
      app,
      page,
    }) => {
      test.skip(!reference, "needs the reference data");
      test.slow();
      await page.setViewportSize({ width, height });
      await page.evaluate(watchCanvasLabels);
      await openWeek(app, join(reference, file));
      await app.drawing();
      const labels = await page
        .locator("canvas")
        .first()
        .evaluate((canvas) => canvas.labels);
      const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      expect(labels.length).toBeGreaterThan(width > 400 ? 20 : 10);
      expect(labels.filter((a) => labels.some((b) => meet(a, b)))).toEqual([]);
      for (const report of [...REPORTS, ...(/fortnight|dated/.test(file) ? ["Dispatch list"] : [])]) {
        await app.click(report);
        await expect(page.getByText("Working it out…")).toBeHidden();
        if (report === "What if") {
          await app.click("Try it");
          await expect(page.getByRole("columnheader", { name: /^1\. / })).toBeVisible();
        }
        if (report === "The bill" || (report === "What to change" && !file.includes("fortnight")))
          await page
            .getByRole("button", { name: /^Rows of/ })
            .first()
            .click();
        await expect(page.locator(".stale")).toHaveCount(0);
        // The search is stopped so that the page holds still, unless it has ended.
        await app
          .button("Stop")
          .dispatchEvent("click", {}, { timeout: 300 })
          .catch(() => {});
        expect(await page.evaluate(clippedFigures), report).toEqual([]);
        for (const chart of await page.locator(".plot > svg").all())
          expect(await chart.evaluate(faultyLabels), report).toEqual([]);
        await expect.poll(() => accessFaults(page), report).toEqual([]);
      }
      await app.unfold("Take it away");
      await app.click("One-page summary…");
      await expect(page.getByRole("dialog").getByRole("table", { name: "Cases" })).toBeVisible();
      expect(await page.evaluate(clippedFigures), "the summary of cases").toEqual([]);
      expect(String(await page.pdf({ preferCSSPageSize: true })).match(/\/Type \/Page\b/g)).toHaveLength(1);
      await app.click("Close");
      await app.click("What if");
      // The fortnight brings a tender of its own.
      if (file.includes("fortnight.xlsx")) await app.click("Remove case 2");
      await app.click("Remove case 1");
      await app.click("One-page summary…");
      expect(await page.evaluate(clippedFigures), "the summary").toEqual([]);
      expect(await page.locator(".summary-map > svg").evaluate(faultyLabels)).toEqual([]);
      expect(String(await page.pdf({ preferCSSPageSize: true })).match(/\/Type \/Page\b/g)).toHaveLength(1);
      await page.emulateMedia({ media: "print" });
      expect(await page.locator(".summary").evaluate((sheet) => sheet.scrollHeight - sheet.clientHeight)).toBe(0);
    });
  }
}

test("the changes add up, light up the map, and leave as a workbook and a titled map", async ({ app, page }) => {
  await app.menu("Examples", "A week to dispatch");
  await app.click("What to change");
  const table = page.getByRole("table", { name: "What to change" });
  await expect(table).toBeVisible();
  await expect(app.button("Stop")).toBeHidden({ timeout: 30_000 });
  await app.click("The bill");
  await app.field("Group by").selectOption("By carrier");
  const before = await app.drawing();
  await page.getByRole("button", { name: /^Groupage \d+ legs/ }).click();
  await expect.poll(app.drawing).not.toBe(before);
  await app.field("Group by").selectOption("No groups");
  await app.field("Filter: The bill by load and leg").fill("l02");
  await expect(page.getByRole("rowheader", { name: /^L\d/ })).toContainText([/L02/]);
  await expect(page.getByRole("rowheader", { name: "L01" })).toBeHidden();
  await app.field("Filter: The bill by load and leg").fill("");
  await app.click("Paid");
  const paid = (await page.locator(".data tbody td:last-child").allTextContents()).map(numberIn);
  expect(paid).toEqual(paid.toSorted((a, b) => b - a));

  await app.click("What to change");
  const sums = await table.evaluate((all) =>
    [".group > :last-child", "tfoot td:last-child"].map((cells) =>
      [...all.querySelectorAll(cells)].map((cell) => cell.textContent),
    ),
  );
  expect(sums[0].map(numberIn).reduce((a, b) => a + b)).toBeCloseTo(numberIn(sums[1][0]), 0);
  for (const figure of sums.flat()) expect(figure).toMatch(/^−?€\d{1,3}(,\d{3})*\.\d\d$/);
  await app.click("Map");
  await app.unfold("Take it away");
  const book = unzipSync(readFileSync(await app.download(() => app.click("The bill as Excel"))));
  expect(strFromU8(book["xl/workbook.xml"])).toMatch(
    /Summary.*Departures.*Journeys.*What to change.*By leg.*By carrier.*Where to negotiate/s,
  );
  const map = readFileSync(await app.download(() => app.click("The network as SVG")), "utf8");
  expect(map).toMatch(/A week to dispatch: the best plan, €.*Groupage.*widest/s);
});

test("the plan in use today is read, priced, and changed from", async ({ app, page }) => {
  const file = "examples/three-loads.json";
  await app.tab("Discounts");
  await app.unfold("Your own plan");
  const { bill } = native("discount", file, "--rates=0", "--rate=0");
  const rows = bill.tasks.flatMap(({ task, legs }) => legs.map(({ from, to, provider }) => [task, from, to, provider]));
  const open = (text) =>
    app
      .field("Open the plan that you use today")
      .setInputFiles({ name: "today.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await open("Order,Carrier\nfood,Nobody");
  await expect(app.alert()).toContainText(/today.csv, row 2, column "Carrier".*"Nobody"/);
  await open(`Order,From,To,Carrier\n${rows.toReversed().join("\n")}`);
  const { same_routes_discounted, optimised } = native("discount", file, "--rates=0");
  await expect(page.getByText(`which is ¥${same_routes_discounted - optimised} `)).toBeVisible();
  await app.click("What to change");
  await expect(page.getByText(`saves ¥${same_routes_discounted - optimised} against your own plan`)).toBeVisible();
  await app.unfold("Take it away");
  await app.click("One-page summary…");
  await expect(page.getByRole("dialog")).toContainText(`Saved¥${same_routes_discounted - optimised} `);
});

test("places with only names are put on the map, and the doubtful ones are shown", async ({ app, page }) => {
  const names = ["München", "Koeln", "Valencia", "Salem, OR", "重庆", "武汉市", "Wels", "Depot 7"];
  const edges = names.slice(1).map((to, place) => ({ id: `e${place}`, from: names[place], to, cost: 1 }));
  const tasks = [{ id: "a", from: names[0], to: names[1] }];
  await app.choose(
    "names.json",
    JSON.stringify({ format: "antlane/1", name: "names", nodes: names.map((id) => ({ id })), edges, tasks }),
  );
  await expect(app.title()).toHaveText("names");
  await app.tab("Discounts");
  await app.click("Place on a map…");
  await expect(page.getByRole("dialog")).toContainText(/7 of 8 places were found.*Valencia.*Not foundDepot 7/);
  await app.click("Place them");
  await expect(app.button("Place on a map…")).toBeHidden();
  expect((await app.savedInstance()).nodes.map(({ lat }) => lat && Math.round(lat))).toEqual([
    48,
    51,
    39,
    45,
    30,
    31,
    48,
    undefined,
  ]);
  await page.evaluate(watchCanvasLabels);
  await app.click("Zoom out");
  await app.drawing();
  const labels = await page
    .locator("canvas")
    .first()
    .evaluate((canvas) => canvas.labels);
  expect(labels.map(({ words }) => words)).toContain("Depot 7 (not found)");
});

test("the offline file stays under 5 MB", () => {
  expect(statSync("dist/antlane.html").size).toBeLessThan(5e6);
});
