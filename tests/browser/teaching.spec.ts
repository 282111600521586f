import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { App, expect, native, test } from "./support";

const STAGED = "examples/staged-7.json";
const lessons = readdirSync("lessons").map((name) => JSON.parse(readFileSync(`lessons/${name}`, "utf8")));
const cost = (algorithm, iterations, ...flags) =>
  String(native("solve", STAGED, `--algorithm=${algorithm}`, "--seed=5", `--iterations=${iterations}`, ...flags).cost);

test("a clicker walks every lesson to its end, and the user's instance comes back", async ({ app, page }) => {
  await app.openUnfitted(STAGED);
  await app.type("Seed", 5);
  await app.tab("Learn");
  await page.getByText(lessons[0].summary.en).click();
  const card = page.getByRole("region", { name: "Lesson" });
  for (const [place, { id, question, answer, acts, conclusion }] of lessons.entries()) {
    if (place > 0) await page.keyboard.press("PageDown");
    await expect(card).toContainText(question.en);
    expect(page.url()).toContain(`#lesson=${id}`);
    await page.keyboard.press(String(answer + 1));
    for (const { say } of acts) {
      await page.keyboard.press("PageDown");
      await expect(card).toContainText(say.en);
    }
    await page.keyboard.press("PageDown");
    await expect(card).toContainText(`You were right`);
    await expect(card).toContainText(conclusion.en);
    await expect(app.figure("Iteration")).toHaveText(String(acts.at(-1).until));
  }
  await app.click("Finish");
  await expect(app.title()).toHaveText("staged-7");
  await app.tab("Run");
  await expect(app.field("Seed")).toHaveValue("5");
  await expect(page.locator("canvas")).toHaveCount(2);
});

test("a lesson plays by itself, goes back, and never replaces saved work", async ({ app, page }) => {
  await app.openUnfitted(STAGED);
  await app.saved();
  await app.visit("./#lesson=discounts");
  await app.click("Find out");
  await expect(app.figure("Best cost")).toHaveText("1940");
  await app.click("Next");
  await expect(app.figure("Best cost")).toHaveText("1,500");
  await app.click("Back");
  await expect(app.figure("Best cost")).toHaveText("1940");
  await page.goto("about:blank");
  await app.visit();
  await expect(app.title()).toHaveText("staged-7");
});

test("following an ant shows chances that sum to 1, and leaves the run as it was", async ({ app, page }) => {
  await app.openUnfitted(STAGED);
  await app.type("Seed", 5);
  await app.tab("Learn");
  await app.click("Follow one ant");
  const card = page.getByRole("region", { name: "One ant" });
  await expect(card).toContainText(/γ = M·g.*weight = .*chance = /);
  const chances = await card.locator(".chance").allTextContents();
  expect(chances.reduce((sum, chance) => sum + Number.parseFloat(chance), 0)).toBeCloseTo(100, 0);
  for (const words of [
    "It draws 0.",
    "fitness = cost + penalty",
    "10% of the pheromone evaporates",
    "lays Q / fitness",
  ]) {
    for (let left = 100; left > 0 && !(await card.textContent()).includes(words); left--)
      await page.keyboard.press("ArrowRight");
    await expect(card).toContainText(words);
  }
  await app.click("Back");
  await expect(card).toContainText("evaporates");
  await app.playToTheEnd();
  await expect(app.figure("Best cost")).toHaveText(cost("daco", 30));
});

test("a race steps together, is shared whole, and rewinds through a change", async ({ app, page, context }) => {
  await app.openUnfitted(STAGED);
  await app.type("Seed", 5);
  await app.tab("Learn");
  await app.click("ACO against DACO");
  const costs = page.locator(".caption b");
  await expect(costs).toHaveCount(2);
  await app.playToTheEnd();
  await expect(costs).toHaveText([cost("aco", 30), cost("daco", 30)]);
  const friend = await new App(await context.newPage()).visit(await app.shareLink());
  await friend.playToTheEnd();
  await expect(friend.page.locator(".caption b")).toHaveText([cost("aco", 30), cost("daco", 30)]);
  await expect(friend.figure("Best cost")).toHaveText(String(Math.min(cost("aco", 30), cost("daco", 30))));
  await friend.page.close();
  await app.field("Rewind").fill("2");
  await expect(costs).toHaveText([cost("aco", 2), cost("daco", 2)]);

  await app.tab("Run");
  await app.type("Liking for low prices (β)", 0);
  await app.playToTheEnd();
  await expect(app.figure("Iteration")).toHaveText("30");
  const [ends, drawn] = [await costs.allTextContents(), await app.drawing()];
  await app.field("Rewind").fill("0");
  await expect(costs).toHaveText(["–", "–"]);
  await app.playToTheEnd();
  await expect(costs).toHaveText(ends);
  await expect.poll(app.drawing).toBe(drawn);
});

test("a colony that has locked in says so", async ({ app, page }) => {
  await app.visit("./#lesson=who-deposits");
  await app.click("Find out");
  await app.click("Next");
  await expect(page.getByText(/Every ant: Locked in since iteration \d:/)).toBeVisible();
});

test("presenting and embedding hide the panels, and ? lists the keys", async ({ app, page }) => {
  await page.keyboard.press("f");
  await expect(page.getByRole("tablist")).toBeHidden();
  for (const [key, iteration] of [
    ["PageDown", "1"],
    ["PageDown", "2"],
    ["PageUp", "1"],
  ]) {
    await page.keyboard.press(key);
    await expect(app.figure("Iteration")).toHaveText(iteration);
  }
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keys" })).toContainText("Page Down");
  await app.visit("./?embed=1");
  await expect(app.button("Play")).toBeVisible();
  await expect(page.locator("header, aside")).toHaveCount(0);
});

test.describe("in a Chinese browser on a phone", () => {
  test.use({ locale: "zh-CN", viewport: { width: 390, height: 844 } });
  test("the page, its errors and its lessons are in Chinese, and can be switched", async ({ app, page }) => {
    await app.field("打开文件").setInputFiles({ name: "a.json", mimeType: "text/plain", buffer: Buffer.from("{") });
    await expect(app.alert()).toContainText("不是有效的 JSON");
    await app.visit("./#lesson=two-bridges");
    await app.click("看看结果");
    await expect(app.figure("迭代")).toHaveText("3");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await app.menu("更多", "English");
    await expect(app.button("Next")).toBeInViewport();
    await app.click("What the canvas shows");
    await expect(page.getByRole("combobox", { name: "Edge width shows" })).toBeInViewport({ ratio: 1 });
  });
});

test("the single file works offline from file://, spreadsheets included", async ({ browser }) => {
  const page = await (await browser.newContext({ offline: true })).newPage();
  const requests = [];
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
  page.on("console", (message) => message.type() === "error" && requests.push(message.text()));
  const address = pathToFileURL(resolve("dist/antlane.html")).href;
  const app = await new App(page).visit(address);
  await app.field("Open file").setInputFiles("tests/samples/tables-v1.xlsx");
  await app.click("Import");
  await expect(app.figure("Optimum")).toHaveText(String(native("solve", "tests/samples/instance-v1.json").cost));
  await app.playToTheEnd();
  await expect(app.figure("Gap")).toHaveText("0%");
  expect(requests).toEqual([address]);
});
