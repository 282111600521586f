import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { App, expect, test } from "./support";

const onDisk = (name) => pathToFileURL(resolve("dist", name)).href;

async function retitle(app, title) {
  await app.tab("Edit");
  await app.type("Title", title);
  await expect(app.title()).toHaveText(title);
  await app.saved();
}

test("over plain http, a reload keeps one copy of the work and two tabs keep their own", async ({
  context,
  baseURL,
}) => {
  // Answered from our own server: the name is never looked up.
  const address = "http://lab.test/";
  await context.route(`${address}**`, async (route) =>
    route.fulfill({ response: await route.fetch({ url: route.request().url().replace(address, baseURL) }) }),
  );
  const first = await new App(await context.newPage()).visit(address);
  expect(await first.page.evaluate(() => isSecureContext)).toBe(false);
  for (const title of ["One", "Two", "Three"]) {
    await retitle(first, title);
    await first.visit(address);
    await expect(first.title()).toHaveText(title);
  }
  const others = async () => {
    await first.click("Examples");
    await first.page.waitForTimeout(300);
    return first.page.locator(".list-row strong").allTextContents();
  };
  expect(await others()).toEqual([]);
  const second = await new App(await context.newPage()).visit(address);
  await retitle(second, "Other");
  await first.visit(address);
  await expect(first.title()).toHaveText("Three");
  expect(await others()).toEqual(["Other"]);
});

for (const granted of [true, false]) {
  test(`lasting storage is asked for once there is work, and is ${granted ? "granted" : "refused"}`, async ({
    app,
    page,
  }) => {
    await page.evaluate((granted) => {
      globalThis.asked = 0;
      navigator.storage.persist = async () => ++globalThis.asked > 0 && granted;
    }, granted);
    await app.menu("Examples", "staged-7");
    await app.saved();
    expect(await page.evaluate(() => globalThis.asked)).toBe(0);
    await retitle(app, "Mine");
    await retitle(app, "Still mine");
    expect(await page.evaluate(() => globalThis.asked)).toBe(1);
    await expect(app.button("The browser may clear this work")).toHaveCount(granted ? 0 : 1);
  });
}

test("links made in the offline file point where the page is said to be hosted", async ({ page }) => {
  const app = await new App(page).visit(onDisk("antlane.html"));
  await app.menu("Save", "Share a link");
  await expect(page.getByText("opens only on this computer")).toBeVisible();
  await app.type("Where the page is hosted", "my course");
  await expect(app.alert()).toContainText("is not a web address");
  await app.type("Where the page is hosted", "example.org/antlane/");
  await app.visit(onDisk("antlane.html"));
  expect(await app.shareLink()).toMatch(/^https:\/\/example\.org\/antlane\/#run=4\./);
});

test("version 2 of the preferences still opens", async ({ app, page }) => {
  await page.evaluate(
    (text) => localStorage.setItem("antlane-preferences", text),
    readFileSync("tests/samples/preferences-v2.json", "utf8"),
  );
  await app.visit();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  expect(await app.shareLink()).toContain("https://example.org/antlane/#run=");
});

test("the server takes the longest link that the page makes", async ({ app }) => {
  const run = readFileSync("tests/samples/link-v1.txt", "utf8").trim();
  await app.visit(`./?run=${run}&padding=${"x".repeat(32_000)}`);
  await expect(app.title()).toHaveText("Two loads to Shanghai");
});

test("a page that cannot start says why, and what to do", async ({ page }) => {
  await page.goto(onDisk("index.html"));
  await expect(page.getByRole("alert")).toContainText("open antlane.html");
  const framed = async (sandbox, name = "") => {
    await page.route("**/course", (route) =>
      route.fulfill({
        contentType: "text/html",
        body: `<iframe sandbox="${sandbox}" src="./${name}" width="900" height="600"></iframe>`,
      }),
    );
    await page.goto("./course");
    return page.frameLocator("iframe");
  };
  await expect((await framed("allow-scripts")).getByRole("alert")).toContainText("allow-same-origin");
  await expect((await framed("")).locator("body")).toContainText("cannot start without JavaScript");
  for (const remedy of [["allow-scripts allow-same-origin"], ["allow-scripts", "antlane.html#lesson=daco"]])
    await expect((await framed(...remedy)).getByRole("button", { name: "Play" })).toBeEnabled();

  for (const [missing, words] of [
    ["**/index-*.js", "script did not load"],
    ["**/antlane_bg-*.wasm", "solver did not load"],
    ["**/worker-*.js", "in a worker"],
  ]) {
    await page.context().route(missing, (route) => route.fulfill({ status: 404 }));
    await page.goto("./");
    await expect(page.getByRole("alert")).toContainText(words);
    await page.context().unroute(missing);
  }
  await page.addInitScript(() => delete Array.prototype.toSorted);
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("Firefox 121");
});

test("the first screen is drawn before the solver has come, and a Step pressed meanwhile is taken", async ({
  page,
}) => {
  const app = new App(page);
  const held = new Promise((hold) => page.route("**/antlane_bg-*.wasm", hold));
  await page.goto("./");
  await expect(app.title()).toHaveText("Six loads across Europe");
  const colours = () =>
    page
      .locator("canvas")
      .first()
      .evaluate((canvas) => new Set(canvas.getContext("2d").getImageData(0, 0, 800, 400).data).size);
  await expect.poll(colours).toBeGreaterThan(50);
  await app.click("Step");
  await (await held).continue();
  await expect(app.figure("Iteration")).toHaveText("1");
});
