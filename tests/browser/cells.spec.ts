import { expect, test } from "./support";

/** Opens the first example's tasks. Returns the cell of a task's deadline. */
async function deadlines(app) {
  await app.tab("Edit");
  await app.click("Tables");
  await app.page.getByRole("button", { name: /^Tasks/ }).click();
  return (task) => app.page.getByRole("gridcell").nth(6 * task + 5);
}

test("a click and typing replace a cell, however it came to be selected", async ({ app, page }) => {
  const cell = await deadlines(app);
  const type = (text) => page.keyboard.type(text, { delay: 30 });
  await cell(0).click();
  await type("140\n");
  await cell(1).click();
  await type("150\n");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("ArrowDown");
  await cell(2).click();
  await type("160\n");
  for (const [task, text] of ["140", "150", "160"].entries()) await expect(cell(task)).toHaveText(text);
  await cell(0).dblclick();
  await type("0\n");
  await expect(cell(0)).toHaveText("1400");
});

test("the Enter or Escape that ends a composition leaves the cell being edited", async ({ app, page }) => {
  const cell = await deadlines(app);
  await cell(0).click();
  await page.keyboard.type("7");
  const editor = page.getByRole("grid").getByRole("textbox");
  for (const key of ["Enter", "Escape"])
    for (const more of [{ isComposing: true }, { keyCode: 229 }])
      await editor.dispatchEvent("keydown", { key, ...more });
  await expect(editor).toHaveValue("7");
  await editor.press("Enter");
  await expect(cell(0)).toHaveText("7");
});

test.describe("in a German browser", () => {
  test.use({ locale: "de-DE" });
  test("a pasted 1.200 is asked about, and a click answers", async ({ app, page }) => {
    const cell = await deadlines(app);
    await cell(0).click();
    await page.evaluate(() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "1.200\r\n");
      document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    });
    await expect(app.alert()).toContainText('"1.200" is ambiguous: it could be 1.2 or 1200.');
    await expect(cell(0)).toHaveText("66");
    await app.click("Comma: 1.234,5");
    await expect(cell(0)).toHaveText("1200");
  });
});
