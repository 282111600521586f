import { readFileSync } from "node:fs";
import { App, expect, test } from "./support";

async function retitle(app, title) {
  await app.tab("Edit");
  await app.type("Title", title);
  await expect(app.title()).toHaveText(title);
  await app.saved();
}

test("two tabs keep their own work, and a new tab takes up that of a closed one", async ({ app, page, context }) => {
  await retitle(app, "First");
  const second = await new App(await context.newPage()).visit();
  await expect(second.title()).toHaveText("First");
  await retitle(second, "Second");
  await retitle(app, "First again");
  await second.page.reload();
  await expect(second.title()).toHaveText("Second");
  await page.reload();
  await expect(app.title()).toHaveText("First again");
  await retitle(second, "Second again");
  await second.page.close();
  await expect((await new App(await context.newPage()).visit()).title()).toHaveText("Second again");
});

test("a change made in the instant before a reload is kept", async ({ app, page }) => {
  await retitle(app, "Saved");
  await app.field("Title").fill("In the nick of time");
  const reloaded = page.waitForEvent("load");
  await app.field("Title").evaluate((input) => {
    input.blur();
    location.reload();
  });
  await reloaded;
  await expect(app.title()).toHaveText("In the nick of time");
});

test("a link leaves saved work alone, and a cut-off one is explained", async ({ app, page }) => {
  await retitle(app, "Mine");
  const link = `./#run=${readFileSync("tests/samples/link-v1.txt", "utf8").trim()}`;
  await page.goto("about:blank");
  await app.visit(link.slice(0, -20));
  await expect(app.alert()).toContainText("The link is cut off or damaged.");
  await expect(app.title()).toHaveText("Mine");
  await app.visit(link);
  await expect(app.title()).toHaveText("Two loads to Shanghai");
  await expect(app.field("Seed")).toHaveValue("42");
  await app.menu("Examples", "Mine");
  await expect(app.title()).toHaveText("Mine");
  expect(page.url()).not.toContain("run=");
});

test("a link replays the changes made in mid-run", async ({ app, page, browser }) => {
  const steps = async (count, iteration) => {
    for (let step = 0; step < count; step++) await app.click("Step");
    await expect(app.figure("Iteration")).toHaveText(iteration);
  };
  await app.open("tests/cases/discount-floor.json");
  await steps(2, "2");
  await app.type("Pheromone kept (ρ)", 0.5);
  await expect(app.field("Slide rho")).toHaveValue("0.5");
  await steps(1, "3");
  await page.mouse.click(...(await app.at(0.5, 0.5)));
  await app.type("Cost", 50);
  await expect(app.figure("Best cost")).toHaveText("100");
  await app.playToTheEnd();
  const curves = ({ page }) => page.getByRole("img", { name: "Fitness over the run" }).innerHTML();

  const friend = await new App(await (await browser.newContext()).newPage()).visit(await app.shareLink());
  await expect(friend.page.getByText("The run makes a change after iteration 2.")).toBeVisible();
  await friend.click("Step");
  await expect(friend.figure("Best cost")).toHaveText("200");
  await expect(friend.figure("Optimum")).toHaveText("200");
  await friend.playToTheEnd();
  await expect(friend.figure("Best cost")).toHaveText("100");
  await expect(friend.figure("Gap")).toHaveText("0%");
  await expect.poll(() => curves(friend)).toBe(await curves(app));
  expect(await friend.shareLink()).toBe(await app.shareLink());
  await app.field("Rewind").fill("2");
  await expect(app.figure("Optimum")).toHaveText("200");
});

for (const version of [1, 2])
  test(`version ${version} of the changes in mid-run outlasts a reload`, async ({ app, page }) => {
    await app.open("tests/cases/discount-floor.json");
    await app.type("Seed", 42);
    await app.saved();
    const kept = readFileSync(`tests/samples/run-changes-v${version}.json`, "utf8");
    await page.addInitScript((text) => sessionStorage.setItem("antlane-run-changes", text), kept);
    await page.reload();
    await expect(page.getByText("The run makes a change after iteration 2.")).toBeVisible();
    for (let step = 0; step < 3; step++) await app.click("Step");
    await expect(app.figure("Iteration")).toHaveText("3");
  });

for (const version of [1, 2, 3, 4])
  test(`version ${version} of the browser's storage still opens`, async ({ app, context }) => {
    const records = JSON.parse(readFileSync(`tests/samples/storage-v${version}.json`, "utf8"));
    await app.saved();
    await app.page.evaluate(async ({ indexedDB: pairs, localStorage: settings }) => {
      Object.assign(localStorage, settings);
      const opening = indexedDB.open("antlane");
      await new Promise((opened) => opening.addEventListener("success", opened));
      const transaction = opening.result.transaction("work", "readwrite");
      for (const [key, value] of Object.entries(pairs)) transaction.objectStore("work").put(value, key);
      await new Promise((done) => transaction.addEventListener("complete", done));
    }, records);
    const later = await new App(await context.newPage()).visit();
    await expect(later.field("Seed")).toHaveValue("42");
    await later.unfold("More settings");
    await expect(later.field("Penalty for lateness")).toHaveValue(
      String(records.indexedDB["entry:1-2-3"].options.penalty),
    );
    await expect(later.page.locator(".eta-line")).toContainText(
      version > 1 ? "Fitted settings. η from price" : "Not fitted. η from price",
    );
    await expect(later.page.locator("html")).toHaveAttribute("data-theme", "dark");
    expect(await later.savedInstance()).toEqual({
      ...JSON.parse(records.indexedDB["instance:1-2-3"]),
      format: "antlane/4",
    });
    await later.tab("Discounts");
    await later.click("What if");
    await later.unfold("Your own plan");
    await expect(later.page.getByRole("table", { name: "Cases" })).toContainText(
      /No Air; Deadline of food: 90\sh.*No Shenyang → 上海 \(Air\); Capacity of .*: 10/,
    );
    // Both loads share the rail edge at 40% off: 0.6 × (24 + 31), and 4 each at the node.
    await expect(later.page.getByText("It costs ¥41, which equals the optimum.")).toBeVisible();
  });

for (const [name, words] of [
  ["QuotaExceededError", "Its storage is full."],
  ["SecurityError", "Its storage is blocked."],
]) {
  test(`${name} on saving is reported`, async ({ app, page }) => {
    await page.addInitScript((name) => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException("", name);
      };
    }, name);
    await page.reload();
    await app.open("examples/staged-7.json");
    await expect(app.alert()).toContainText(words);
    expect(readFileSync(await app.download(() => app.click("Save as JSON")), "utf8")).toContain("staged-7");
  });
}
