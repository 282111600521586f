import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { faultyFigures } from "./looks";
import { App, expect, native, test } from "./support";

const STAGED = "examples/staged-7.json";
const lessons = readdirSync("lessons").map((name) => JSON.parse(readFileSync(`lessons/${name}`, "utf8")));
const cost = (algorithm, iterations, ...flags) =>
  String(
    native(
      "solve",
      STAGED,
      "--fit=false",
      `--algorithm=${algorithm}`,
      "--seed=5",
      `--iterations=${iterations}`,
      ...flags,
    ).cost,
  );

test("a clicker walks every lesson with no figure cut off, and back through three, and the user's instance comes back", async ({
  app,
  page,
}) => {
  test.slow();
  await app.openUnfitted(STAGED);
  await app.type("Seed", 5);
  await app.tab("Learn");
  await page.getByText(lessons[0].summary.en).click();
  const [card, ant] = ["Lesson", "One ant"].map((name) => page.getByRole("region", { name, exact: true }));
  const turn = async (key, words) => {
    await page.keyboard.press(key);
    await expect(card.or(ant)).toContainText(words.en);
    await expect.poll(() => page.evaluate(faultyFigures), words.en).toEqual([]);
  };
  await page.evaluate(() => Object.assign(document.documentElement, { requestFullscreen: async () => {} }));
  await expect(card).toBeVisible();
  await page.keyboard.press("f");
  for (const [place, { id, question, answer, acts, conclusion, challenge }] of lessons.entries()) {
    if (place > 0) await turn("PageDown", question);
    await expect(card).toContainText(question.en);
    expect(page.url()).toContain(`#lesson=${id}`);
    await page.keyboard.press(String(answer + 1));
    for (const { say, follow } of acts) {
      await turn("PageDown", say);
      for (const en of follow ? ["It draws", "fitness =", "evaporates", "lays Q"] : []) await turn("PageDown", { en });
    }
    await turn("PageDown", conclusion);
    await expect(card).toContainText("You were right");
    await expect(app.figure("Iteration")).toHaveText(String(acts.at(-1)?.until ?? 0));
    await expect(page.getByRole("status", { name: /^(Gap|Optimum)$/ })).toHaveCount(0);
    await turn("PageDown", challenge.say);
  }
  const pages = lessons.flatMap(({ question, acts, conclusion, challenge }) => [
    question,
    ...acts.map(({ say }) => say),
    conclusion,
    challenge.say,
  ]);
  for (const words of pages.toReversed().slice(1, 18)) await turn("PageUp", words);
  await page.keyboard.press("f");
  await app.click("Leave the lesson");
  await expect(app.title()).toHaveText("staged-7");
  await app.tab("Run");
  await expect(app.field("Seed")).toHaveValue("5");
  await expect(page.locator("canvas")).toHaveCount(2);
});

test("after Present, Space plays a lesson act by act, and an altered lesson is not the user's work", async ({
  app,
  page,
}) => {
  await app.open(STAGED);
  await app.saved();
  await app.visit("./#lesson=evaporation");
  await app.button("Present").locator("svg").click();
  for (const iteration of ["16", "32"]) {
    await page.keyboard.press("Space");
    await expect(app.figure("Iteration")).toHaveText(iteration);
    await expect(app.button("Play")).toBeVisible();
  }
  await app.click("Settings and chart");
  await expect(page.getByRole("img", { name: "Fitness over the run" })).toBeInViewport({ ratio: 0.99 });
  await app.field("Pheromone kept (ρ)").fill("0.8");
  await expect(page.getByRole("region", { name: "Controls" })).toContainText("ρ = 0.8 kept, 0.2 evaporates");
  await app.click("Stop presenting");
  await app.tab("Edit");
  await app.type("Title", "Altered");
  await expect(app.title()).toHaveText("Altered");
  await page.reload();
  await app.click("Leave the lesson");
  await expect(app.title()).toHaveText("staged-7");
});

test("a presenter closes an edge on any instance", async ({ app, page }) => {
  await app.open("tests/cases/discount-floor.json");
  await page.keyboard.press("f");
  await app.drawing();
  await page.mouse.click(...(await app.at(0.5, 0.5)));
  await app.click("Close the edge");
  await expect(app.button("Reopen the edge")).toBeVisible();
  await expect(page.getByRole("img", { name: "Fitness over the run" })).toBeVisible();
});

test("a textbook colony runs as on the command line, and is raced, followed, shared and compared", async ({
  app,
  page,
  context,
}) => {
  await app.open(STAGED);
  await app.type("Seed", 5);
  await app.field("Algorithm").selectOption("rank");
  await app.tab("Learn");
  await app.click("Race any two…");
  await app.field("Algorithm").selectOption("acs");
  await expect(page.locator(".caption strong")).toHaveText(["Rank-based", "ACS"]);
  const friend = await new App(await context.newPage()).visit(await app.shareLink());
  await friend.playToTheEnd();
  const rank = native("solve", STAGED, "--fit", "--seed=5", "--colony=rank");
  const shared = ["ants", "iterations"].map((key) => `--${key}=${rank.settings[key]}`);
  const acs = native("solve", STAGED, "--fit", "--seed=5", "--colony=acs", ...shared);
  await expect(friend.page.locator(".caption b")).toHaveText([String(rank.cost), String(acs.cost)]);
  await friend.page.close();
  await app.click("Follow one ant");
  await app.click("ACS");
  await app.click("Skip to the update");
  await expect(page.locator(".pseudocode [aria-current]")).toHaveText("τ ← 0.9·τ + 0.1·τ₀");

  await app.tab("Compare");
  await app.field("ACS").check();
  await app.field("An equal number of evaluations").check();
  await app.type("Plans priced in a run", 600);
  await app.type("Runs of each", 2);
  await app.field("Sweep").selectOption("alpha");
  await app.type("Values", "0 1");
  await app.field("And, as a heat map").selectOption("rho");
  await app.click("Run the experiment");
  await expect(app.button("Table as CSV")).toBeVisible();
  await expect(page.getByRole("img", { name: "ACS: mean cost" }).locator("rect")).toHaveCount(2 * 2 * 5);
  await expect(page.getByRole("row", { name: /^Hybrid/ }).first()).toContainText("20 × 30");
  await app.click("Present");
  await expect(page.getByRole("img", { name: "ACS: mean cost" })).toBeAttached();
});

test("a lecturer's own lesson goes by link and by file, as text", async ({ app, page, context }) => {
  await app.open(STAGED);
  await app.tab("Learn");
  await app.click("Make a lesson of your own…");
  for (const [name, words] of [
    ["Question", "Is <b>it</b> 187?"],
    ["Answer 1", "No"],
    ["Answer 3", "Yes"],
    ["Why", "It is small."],
  ])
    await page.getByRole("textbox", { name, exact: true }).fill(words);
  await app.field("The right answer").selectOption("3");
  const file = await app.download(() => app.click("Save as a file"));
  await app.click("Share a link");
  const student = await new App(await context.newPage()).visit(await app.field("Link").inputValue());
  await expect(student.page.getByText("Is <b>it</b> 187?")).toBeVisible();
  for (const name of ["2. Yes", "Find out", "Next"]) await student.click(name);
  await expect(student.page.getByText("You were right: Yes")).toBeVisible();
  await student.page.close();
  await app.click("Close");
  await app.choose("mine.json", readFileSync(file));
  await expect(page.getByRole("region", { name: "Lesson" })).toContainText("Is <b>it</b> 187?");
  await app.visit("./#lesson=1.AAAA");
  await expect(app.alert()).toContainText("cut off or damaged");
});

test("version 1 of a lesson's file and link still opens", async ({ app, page }) => {
  await app.visit(`./#lesson=${readFileSync("tests/samples/lesson-v1.txt", "utf8").trim()}`);
  await expect(page.getByText("Which way?")).toBeVisible();
  await app.click("Leave the lesson");
  await app.field("Open file").setInputFiles("tests/samples/lesson-v1.json");
  for (const name of ["Find out", "Next"]) await app.click(name);
  await expect(page.getByText("The answer: The cheap one")).toBeVisible();
});

test("a lesson plays by itself, goes back, and never replaces saved work", async ({ app, page }) => {
  await app.openUnfitted(STAGED);
  await app.saved();
  await app.visit("./#lesson=discounts");
  await app.click("Find out");
  for (const _ of ["food", "glass", "steel"])
    for (const place of ["Beijing", "Jinan", "Nanjing", "Shanghai"])
      await page.getByRole("button", { name: new RegExp(`^${place} \\(Rail\\) · ¥\\d+ · \\d+ h$`) }).click();
  await expect(page.getByText("Your plan costs ¥1,500.")).toBeVisible();
  await app.click("Next");
  await expect(app.figure("Best cost")).toHaveText("¥1,940");
  await app.click("Next");
  await expect(app.figure("Best cost")).toHaveText("¥1,500");
  await app.click("Back");
  await expect(app.figure("Best cost")).toHaveText("¥1,940");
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
  await app.tab("Run");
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
    await expect(page.getByRole("button", { name: /^3\./ })).toBeInViewport({ ratio: 1 });
    await page.getByRole("button", { name: /^3\./ }).click();
    await app.click("看看结果");
    await app.click("跳到信息素更新");
    for (let page = 0; page < 2; page++) await app.click("下一步");
    await expect(app.figure("迭代")).toHaveText("1");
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
  await expect(app.figure("Optimum")).toHaveText(native("solve", "tests/samples/instance-v1.json").cost.toFixed(2));
  await app.playToTheEnd();
  await expect(app.figure("Gap")).toHaveText("0%");
  await app.menu("More", "Licences");
  for (const name of [
    "preact",
    "d3-geo",
    "lucide-preact",
    "idb-keyval",
    "calamine",
    "serde",
    "licenses/by/4.0",
    "Permission is hereby granted",
  ])
    await expect(page.getByRole("dialog")).toContainText(name);
  expect(requests).toEqual([address]);
});

test("Page Down follows the ant though a slider has the focus", async ({ app, page }) => {
  await app.click("Step");
  await expect(app.figure("Iteration")).toContainText("1");
  await page.keyboard.press("a");
  await expect(page.locator(".panel").getByText(/^1 \/ \d+$/)).toBeVisible();
  await app.field("Speed").focus();
  await page.keyboard.press("PageDown");
  await expect(page.locator(".panel").getByText(/^2 \/ \d+$/)).toBeVisible();
});
