import { readFileSync } from "node:fs";
import { expect, test } from "./support";

const LANE = {
  format: "antlane/1",
  name: "lane",
  demand_unit: "t",
  nodes: [
    { id: "A", x: 0, y: 0 },
    { id: "B", x: 100, y: 0 },
  ],
  edges: [{ id: "ab", from: "A", to: "B", cost: { "*": 80, glass: null } }],
  tasks: [
    { id: "steel", from: "A", to: "B" },
    { id: "glass", from: "A", to: "B" },
  ],
};

async function openTable(app, name) {
  await app.tab("Edit");
  await app.click("Tables");
  await app.page.getByRole("button", { name: new RegExp(`^${name} `) }).click();
}

async function cellAt(page, line, title) {
  const column = (await page.getByRole("columnheader").allTextContents()).findIndex((text) => text.startsWith(title));
  return page
    .locator(`[aria-rowindex="${line + 2}"]`)
    .getByRole("gridcell")
    .nth(column);
}

test("typing no leaves an edge open, and a dragged selection is filled from its top left", async ({ app, page }) => {
  await app.open("examples/staged-7.json");
  await openTable(app, "Edges");
  await (await cellAt(page, 0, "Closed")).click();
  await page.keyboard.type("no\nyes\n", { delay: 20 });
  await (await cellAt(page, 2, "Capacity")).dragTo(await cellAt(page, 0, "Capacity"));
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "71\n72\n73\n");
    document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  });
  await expect(page.getByText("3 capacities changed.")).toBeVisible();
  const { edges } = await app.savedInstance();
  expect(edges.slice(0, 3).map(({ closed, capacity }) => [closed, capacity])).toEqual([
    [undefined, 71],
    [true, 72],
    [undefined, 73],
  ]);
});

test("on a map, a place has one position: drawing keeps to degrees, and typed degrees move it", async ({
  app,
  page,
}) => {
  const nodes = [
    ["Vienna", 48.2, 16.4],
    ["Hamburg", 53.6, 10],
    ["Milan", 45.5, 9.2],
    ["Madrid", 47, 14],
  ].map(([id, lat, lon]) => ({ id, lat, lon }));
  await app.choose("map.json", JSON.stringify({ format: "antlane/1", name: "map", nodes, edges: [], tasks: [] }));
  await expect(app.title()).toHaveText("map");
  await openTable(app, "Edges");
  await app.click("Add a row");
  await page.getByRole("button", { name: /^Nodes / }).click();
  await (await cellAt(page, 3, "Latitude")).click();
  await page.keyboard.type("40.4", { delay: 20 });
  await page.keyboard.press("Tab");
  await page.keyboard.type("-3.7\n", { delay: 20 });
  await expect(page.getByRole("gridcell", { name: "-3.7" })).not.toHaveClass(/unchecked/);
  expect((await app.savedInstance()).nodes).toEqual([...nodes.slice(0, 3), { id: "Madrid", lat: 40.4, lon: -3.7 }]);
});

test("Price by weight changes no task's price, there and back", async ({ app, page }) => {
  await app.choose(
    "lane.json",
    JSON.stringify({ ...LANE, edges: [...LANE.edges, { id: "back", from: "B", to: "A", cost: 1 }] }),
  );
  await expect(app.title()).toHaveText("lane");
  await openTable(app, "Edges");
  await (await cellAt(page, 0, "Provider")).click();
  await app.field("Price by weight").click();
  await expect(app.field("Price by weight")).toBeChecked();
  expect((await app.savedInstance()).edges[0]).toMatchObject({ cost: { glass: null }, tariff: [{ minimum: 80 }] });
  await app.field("Price by weight").click();
  await expect(app.field("Price by weight")).not.toBeChecked();
  expect((await app.savedInstance()).edges[0].cost).toEqual({ steel: 80, glass: null });
});

test("no form acts while a field shows an error, and fields read numbers as the import does", async ({ app, page }) => {
  await app.menu("Examples", "Generate");
  await app.field("Nodes").fill("plenty");
  await app.click("Generate");
  await expect(app.field("Nodes")).toBeFocused();
  await expect(app.title()).toHaveText("Three loads to Shanghai");
  await app.field("Nodes").fill("1,000");
  await app.click("Generate");
  await expect(app.size()).toContainText("1,000 nodes");

  await app.choose("week.json", readFileSync("examples/pooled-week.json"));
  await app.tab("Discounts");
  await app.click("What if");
  await page.getByLabel("Change", { exact: true }).selectOption("deadline");
  await page.locator(".composer").getByRole("textbox").fill("2 days");
  await page.locator(".composer .primary").click();
  await expect(page.getByRole("table", { name: "Cases" })).toContainText(/Deadline of .*: 48\sh/);
});

test("a refusal speaks of the page's fields, and of what a file is", async ({ app, page }) => {
  await app.choose("lane.json", JSON.stringify(LANE));
  await expect(app.title()).toHaveText("lane");
  await openTable(app, "Edges");
  await (await cellAt(page, 0, "Cost")).click();
  await page.keyboard.type("5/t from 9 up to 2\n", { delay: 10 });
  await expect(app.alert()).toContainText("ab, band 1: From");
  await page.keyboard.press("Escape");
  await app.choose("photo.png", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"));
  await expect(page.getByText("This is a picture, which Antlane cannot read.")).toBeVisible();
});
