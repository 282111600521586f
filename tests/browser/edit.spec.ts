import { readFileSync } from "node:fs";
import { App, expect, native, test } from "./support";

const STAGED = "examples/staged-7.json";

async function drawDiamond(app, tap) {
  await app.menu("Examples", "Blank");
  await expect(app.size()).toContainText("0 nodes");
  const spots = await Promise.all(
    [
      [0.15, 0.45],
      [0.5, 0.15],
      [0.5, 0.75],
      [0.8, 0.45],
    ].map((spot) => app.at(...spot)),
  );
  for (const [index, spot] of spots.entries()) {
    await tap(...spot);
    await expect(app.size()).toContainText(`${index + 1} node`);
  }
  return spots;
}

test("build an instance by pointer, undo it, redo it, reload it and share it", async ({ app, page, browser }) => {
  const [a, b, c, d] = await drawDiamond(app, (x, y) => page.mouse.click(x, y));
  await expect(page.getByText("There are no tasks.")).toBeVisible();
  for (const [index, [from, to, cost]] of [
    [a, b, 10],
    [b, d, 20],
    [a, c, 4],
    [c, d, 24],
  ].entries()) {
    await app.drag(from, to);
    await expect(app.size()).toContainText(`${index + 1} edge`);
    await expect(app.field("Name")).toHaveValue(`e${index + 1}`);
    await app.type("Cost", cost);
  }
  await app.click("Add a task");
  for (const [spot, prompt] of [
    [a, "T1 starts"],
    [d, "T1 ends"],
  ]) {
    await expect(page.getByText(prompt)).toBeVisible();
    await page.mouse.click(...spot);
  }
  await expect(app.figure("Optimum")).toHaveText("28");
  await app.click("Add a task");
  await expect(app.field("Name")).toHaveValue("T2");
  await expect(page.getByText("T2 starts")).toBeVisible();
  await page.mouse.click(...b);
  await expect(page.getByText("T2 ends")).toBeVisible();
  await page.mouse.click(...d);
  // Apart they pay 28 + 20. Together on B → D they pay 10 + 0.7 × (20 + 20).
  await expect(app.figure("Optimum")).toHaveText("38");
  const built = await app.savedInstance();

  let steps = 0;
  for (; !(await app.size().textContent()).startsWith("0 nodes"); steps++) await app.click("Undo");
  expect(await app.savedInstance()).toMatchObject({ nodes: [], edges: [], tasks: [] });
  for (; steps > 0; steps--) await page.keyboard.press("Control+Shift+Z");
  await expect(app.figure("Optimum")).toHaveText("38");
  await app.saved();
  await page.reload();
  await expect(app.figure("Optimum")).toHaveText("38");
  expect(await app.savedInstance()).toEqual(built);

  await app.tab("Run");
  await app.type("Seed", 77);
  const friend = await new App(await (await browser.newContext()).newPage()).visit(await app.shareLink());
  await expect(friend.figure("Optimum")).toHaveText("38");
  await expect(friend.field("Seed")).toHaveValue("77");
  expect(await friend.savedInstance()).toEqual(built);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });
  test("nodes and edges are drawn by touch", async ({ app, page }) => {
    const [a, b] = await drawDiamond(app, (x, y) => page.touchscreen.tap(x, y));
    const touch = await page.context().newCDPSession(page);
    const path = [["touchStart", a], ["touchMove", [a[0] + 30, a[1] - 30]], ["touchMove", b], ["touchEnd"]];
    for (const [type, at] of path)
      await touch.send("Input.dispatchTouchEvent", { type, touchPoints: at ? [{ x: at[0], y: at[1] }] : [] });
    await expect(page.getByRole("heading", { name: "A → B" })).toBeVisible();
  });
});

test("a box selects several, and deleting them keeps references right", async ({ app, page }) => {
  await app.open(STAGED);
  await app.tab("Edit");
  await app.click("Select several");
  await app.drag(await app.at(0.7, 0.01), await app.at(0.94, 0.7));
  await page.keyboard.press("Delete");
  await expect(page.getByText("The task has no destination.").first()).toBeVisible();
  expect((await app.savedInstance()).edges.some(({ to }) => to === "7")).toBe(false);
  await page.keyboard.press("Control+Z");
  await expect(app.figure("Optimum")).toHaveText("187");
});

test("moving a node leaves the run alone; closing an edge keeps the pheromone and prices the plan again", async ({
  app,
  page,
}) => {
  await app.openUnfitted("tests/cases/discount-floor.json");
  await app.click("Step");
  await expect(app.figure("Best cost")).toHaveText("200");
  await page.mouse.click(...(await app.at(0.5, 0.5)));
  await app.type("Cost", 50);
  await expect(app.figure("Best cost")).toHaveText("100");
  await app.click("Close the edge");
  await expect(app.figure("Best cost")).toHaveText("–");
  await app.click("Reopen the edge");
  await expect(page.getByText("The change ruled out the best plan.")).toBeVisible();
  await expect(page.getByRole("region", { name: "Selection" })).toContainText("all tasks0.28");
  const { x, y, height } = await page.locator("canvas").first().boundingBox();
  await app.drag([x + 90, y + height / 2], [x + 200, y + 100]);
  await expect(app.button("Undo")).toHaveAttribute("title", "Undo: move a node");
  await expect(app.figure("Iteration")).toHaveText("1");
});

test("choosing a task says why it may not use some edges", async ({ app, page }) => {
  await app.open("tests/cases/infeasible-reputation.json");
  await app.tab("Edit");
  await page.locator(".list-item").click();
  await expect(page.getByText(/Dimmed, since it may not use them: \d edges?, reputation too low/)).toBeVisible();
});

function paste(page, text) {
  return page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  }, text);
}

test("tables are sorted, edited by keyboard, linked to the selection and pasted into", async ({ app, page }) => {
  await app.open(STAGED);
  await app.tab("Edit");
  await app.click("Tables");
  const grid = page.getByRole("grid");
  await grid.getByRole("button", { name: "Name" }).dblclick();
  await expect(grid.getByRole("gridcell").first()).toHaveText("e33");
  await grid.focus();
  for (const key of ["ArrowDown", "ArrowRight", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  await expect(page.getByRole("region", { name: "Selection" }).getByLabel("Name")).toHaveValue("e32");
  await page.keyboard.type("Sea\n", { delay: 30 });
  await page.keyboard.press("Control+End");
  await paste(page, "Origin\tShip To\tPrice (EUR)\tTwo-way\tNotes\n1\tHub\t1,5\tyes\tcall\nHub\t7\t1.000,5 €\t\n");
  await expect(app.size()).toContainText("8 nodes · 35 edges");
  await expect(page.getByText('Pasted, without "Notes".')).toBeVisible();
  await paste(page, "From\tTo\tCost\nhub\t7\t1\n");
  await expect(app.alert()).toContainText('Unknown node "hub". Did you mean "Hub"?');
  await paste(page, "From\tCost\n1\tdear\n");
  await expect(app.alert()).toContainText('row 2, column 2: "dear" cannot be read as Cost');
  const { edges } = await app.savedInstance();
  expect(edges[31].provider).toBe("Sea");
  expect(edges.slice(33)).toEqual([
    { id: "e34", from: "1", to: "Hub", cost: 1.5, two_way: true },
    { id: "e35", from: "Hub", to: "7", cost: 1000.5 },
  ]);
});

test("a paste lands where the keys left the cursor, however late the page is painted", async ({ app, page }) => {
  await app.open(STAGED);
  await app.tab("Edit");
  await app.click("Tables");
  await page.getByRole("grid").focus();
  await page.getByRole("grid").evaluate(async (grid) => {
    const press = (key, ctrlKey) => grid.dispatchEvent(new KeyboardEvent("keydown", { key, ctrlKey }));
    press("ArrowDown", false);
    await Promise.resolve();
    press("End", true);
  });
  await paste(page, "From\tTo\tCost\n1\t7\t5\n");
  await expect(app.size()).toContainText("34 edges");
});

test("a cell that is changed while a deletion is being checked stays in its own row", async ({ app, page }) => {
  await app.open(STAGED);
  await app.tab("Edit");
  await app.click("Tables");
  await page.getByRole("grid").getByRole("gridcell").nth(3).click();
  await page.getByRole("grid").evaluate((grid) => {
    for (const [key, shiftKey] of [["Delete", true], ["ArrowDown"], ["Delete"]])
      grid.dispatchEvent(new KeyboardEvent("keydown", { key, shiftKey }));
  });
  await expect(app.button("Undo")).toHaveAttribute("title", "Undo: change a cell");
  const { edges } = await app.savedInstance();
  expect([edges[0].id, ...edges.filter(({ provider }) => !provider).map(({ id }) => id)]).toEqual(["e2", "e2"]);
});

test("a refused entry comes back to its cell, and a rate is typed in percent", async ({ app, page }) => {
  await app.open(STAGED);
  await app.tab("Edit");
  await app.click("Tables");
  await page.getByRole("button", { name: /^Providers/ }).click();
  await page.getByRole("grid").getByRole("gridcell").nth(1).click();
  for (const refused of ["1,250", "-3"]) {
    await page.keyboard.type(`${refused}\n`, { delay: 30 });
    await expect(page.getByRole("grid").getByRole("textbox")).toHaveValue(refused);
  }
  await page.keyboard.type("1\n0,5\n", { delay: 30 });
  await expect(page.getByRole("gridcell", { name: "0.5%" })).toBeVisible();
  expect((await app.savedInstance()).providers.map(({ discount }) => discount.rate)).toEqual([0.01, 0.005]);
});

test("a table of 50,000 rows draws only those in view", async ({ app, page }) => {
  const nodes = Array.from({ length: 5000 }, (_, node) => ({
    id: `n${node}`,
    x: node % 100,
    y: Math.floor(node / 100),
  }));
  const edges = Array.from({ length: 50_000 }, (_, edge) => ({
    id: `e${edge}`,
    from: `n${edge % 4999}`,
    to: `n${(edge % 4999) + 1}`,
    cost: 1 + (edge % 7),
  }));
  await app.choose(
    "large.json",
    JSON.stringify({ format: "antlane/1", nodes, edges, tasks: [{ id: "a", from: "n0", to: "n9" }] }),
  );
  await expect(app.size()).toContainText("50,000 edges");
  await app.tab("Edit");
  await app.click("Tables");
  await page.getByRole("grid").press("Control+ArrowDown");
  await expect(page.getByRole("gridcell", { name: "e49999" })).toBeInViewport();
  expect(await page.getByRole("grid").getByRole("row").count()).toBeLessThan(40);
  await app.menu("Save", "Share a link");
  await expect(page.getByText("too big for a link")).toBeVisible();
});

test("tables are previewed, and columns summed, before anything is replaced", async ({ app, page }) => {
  const file = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  await app
    .field("Open file")
    .setInputFiles(
      file("rates.csv", "Spring rates\nOrigin;Ship To;Freight (EUR);Fuel;Remarks\nGraz;Linz;1.200;30;call"),
    );
  await expect(app.alert()).toContainText("No table of orders was found");
  await app.field("Add a file").setInputFiles(file("loads.csv", "from,to\nGraz,Linz"));
  await expect(app.alert()).toContainText('How should "Fuel" count in the price?');
  await expect(app.button("Import")).toBeDisabled();
  await app.click('Add "Fuel" to the price');
  await expect(app.alert()).toContainText('"1.200" is ambiguous');
  await page
    .locator(".question button", { hasText: /1,?200/ })
    .last()
    .click();

  await expect(app.title()).toHaveText("Three loads to Shanghai");
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText("1,230");
  await app.click("Undo");
  await expect(app.title()).toHaveText("Three loads to Shanghai");
});

test("exports and the template read back, with markup as text", async ({ app, page }) => {
  const path = "tests/cases/markup-in-names.json";
  await app.field("Open file").setInputFiles(path);
  await expect(app.figure("Optimum")).toHaveText(String(native("solve", path).cost));
  const [original, optimum] = [await app.savedInstance(), await app.figure("Optimum").textContent()];
  for (const [item, name] of [
    ["Excel workbook", "a.xlsx"],
    ["CSV files", "a.zip"],
    ["template", "b.xlsx"],
  ]) {
    await app.choose(name, readFileSync(await app.download(() => app.menu("Save", item))));
    await app.click("Import");
    await expect(app.figure("Optimum")).toHaveText(item === "template" ? /\d/ : optimum);
    if (item !== "template") expect(await app.savedInstance()).toEqual(original);
  }
  await expect(app.size()).toContainText("7 places");
  await expect(page.locator("#app script, #app b:not(.via b, .share b, .field > b), #app img:not(h1 img)")).toHaveCount(
    0,
  );
});

test("the generator's instance is the command's", async ({ app }) => {
  await app.menu("Examples", "Generate");
  await app.type("Seed of the instance", 4);
  await app.click("Generate");
  await expect(app.title()).toHaveText("map-n20-m3");
  expect(await app.savedInstance()).toEqual(native("generate", "--nodes=20", "--seed=4"));
});
