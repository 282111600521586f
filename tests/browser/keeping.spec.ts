import { App, expect, test } from "./support";

async function ownWork(app, title) {
  await app.tab("Edit");
  await app.type("Title", title);
  await expect(app.title()).toHaveText(title);
  await app.saved();
}

/** From now until the next load, every request to a worker waits. */
function stallWorkers(page, milliseconds) {
  return page.evaluate((milliseconds) => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (...message) {
      setTimeout(() => post.apply(this, message), milliseconds);
    };
  }, milliseconds);
}

test("a second tab does not list what it shows, and cannot delete what another has open", async ({ app, context }) => {
  await ownWork(app, "Only copy");
  const second = await new App(await context.newPage()).visit();
  await expect(second.title()).toHaveText("Only copy");
  await second.click("Examples");
  await expect(second.page.locator(".menu-item", { hasText: "Blank" })).toBeVisible();
  await expect(second.button("Delete Only copy")).toBeHidden();
  await second.page.locator(".menu-item", { hasText: "Blank" }).click();
  await expect(second.size()).toContainText("0 nodes");
  await second.click("Examples");
  await second.click("Delete Only copy");
  await expect(second.alert()).toContainText("It is open in another tab");
  await app.page.reload();
  await expect(app.title()).toHaveText("Only copy");
});

test("deleted work can be brought back, at once or after a reload", async ({ app, page }) => {
  await ownWork(app, "Precious");
  await app.menu("Examples", "Blank");
  await ownWork(app, "Other");
  await page.reload();
  await app.click("Examples");
  await app.click("Delete Precious");
  await app.click("Bring it back");
  // A reload would cut the write short.
  const countDeleted = async () => {
    const opening = indexedDB.open("antlane");
    await new Promise((opened) => opening.addEventListener("success", opened));
    const reading = opening.result.transaction("work").objectStore("work").getAll();
    await new Promise((done) => reading.addEventListener("success", done));
    return reading.result.filter(({ deletedAt }) => deletedAt).length;
  };
  await expect.poll(() => page.evaluate(countDeleted)).toBe(0);
  await page.reload();
  await app.click("Examples");
  await app.click("Delete Precious");
  await expect(app.button("Bring back Precious")).toBeVisible();
  await page.reload();
  await app.click("Examples");
  await app.click("Bring back Precious");
  await expect(app.button("Delete Precious")).toBeVisible();
  await page.locator(".menu-item", { hasText: "Precious" }).click();
  await expect(app.size()).toContainText("16 edges");
});

test("work that is open is written again if its copy is cleared from storage", async ({ app, page }) => {
  await ownWork(app, "Open");
  await page.evaluate(async () => {
    const opening = indexedDB.open("antlane");
    await new Promise((opened) => opening.addEventListener("success", opened));
    const clearing = opening.result.transaction("work", "readwrite").objectStore("work").clear();
    await new Promise((done) => clearing.addEventListener("success", done));
  });
  await app.tab("Run");
  await app.type("Seed", 5);
  await expect
    .poll(() =>
      page.evaluate(async () => {
        const opening = indexedDB.open("antlane");
        await new Promise((opened) => opening.addEventListener("success", opened));
        const counting = opening.result.transaction("work").objectStore("work").count();
        return new Promise((done) => counting.addEventListener("success", () => done(counting.result)));
      }),
    )
    .toBe(2);
  await page.reload();
  await expect(app.title()).toHaveText("Open");
});

test("cells that a slow worker has not checked show at once, are warned about, and outlast a reload", async ({
  app,
  page,
}) => {
  await app.open("examples/staged-7.json");
  await app.tab("Edit");
  await app.click("Tables");
  await app.saved();
  await stallWorkers(page, 20_000);
  await page.getByRole("gridcell").nth(4).click();
  await page.keyboard.type("901\n902\n903\n904", { delay: 20 });
  for (const value of ["901", "902", "903"])
    await expect(page.getByRole("gridcell", { name: value })).toBeVisible({ timeout: 2000 });
  const prompts = [];
  page.on("dialog", (dialog) => prompts.push(dialog.type()) && dialog.accept());
  await page.reload();
  await expect(page.getByRole("gridcell", { name: "904" })).not.toHaveClass(/unchecked/);
  expect(prompts).toEqual(["beforeunload"]);
  const { edges } = await app.savedInstance();
  expect(edges.slice(0, 4).map(({ cost }) => cost["*"] ?? cost)).toEqual([901, 902, 903, 904]);
});

test("a reload returns to the tab that was open, and a new visit starts on Run", async ({ app, page, context }) => {
  await app.tab("Compare");
  await page.reload();
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Compare");
  const second = await new App(await context.newPage()).visit();
  await expect(second.page.getByRole("tab", { selected: true })).toHaveText("Run");
});
