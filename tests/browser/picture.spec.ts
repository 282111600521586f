import { readdirSync, readFileSync } from "node:fs";
import { faultyFigures, watchTrails } from "./looks";
import { expect, test } from "./support";

const lessons = readdirSync("lessons").map((name) => JSON.parse(readFileSync(`lessons/${name}`, "utf8")));
const SCREENS = [
  { width: 1920, height: 1080 },
  { width: 1280, height: 720 },
];

async function expectWhole(app, about) {
  for (const screen of SCREENS) {
    await app.page.setViewportSize(screen);
    await expect
      .configure({ soft: true })
      .poll(() => app.page.evaluate(faultyFigures), { message: `${about} at ${screen.width}`, timeout: 3000 })
      .toEqual([]);
  }
  SCREENS.reverse();
}

test("the first screen says what it is, and has no empty chart and no setting", async ({ app, page }) => {
  await page.goto("about:blank");
  await app.visit("./#example=six-loads");
  await expect(page.getByText(/^Ants are looking for the cheapest way/)).toBeVisible();
  await expect(page.getByRole("img", { name: /over the run/ })).toHaveCount(0);
  await expect(app.field("Trust in pheromone (α)")).toBeHidden();
  await app.playToTheEnd();
  await expect(page.getByText("Each load planned alone")).toBeVisible();
  await app.click("Take a lesson");
  await expect(page.getByText(lessons[0].title.en).first()).toBeVisible();
});

test("a link to an example opens it in a tab that is already open", async ({ app }) => {
  for (const name of ["staged-7", "staged-15"]) {
    await app.visit(`./#example=${name}`);
    await expect(app.title()).toHaveText(name);
  }
});

test("the first screen fetches no lesson, no planner and no other tab", async ({ app, page }) => {
  await page.goto("about:blank");
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  await app.visit("./#example=six-loads");
  await app.playToTheEnd();
  const isLater = (url) => /\/(antlane_tables_bg|catalogue|job|land-50m)-/.test(url);
  expect(asked.filter(isLater)).toEqual([]);
  await app.tab("Discounts");
  await expect(app.figure("Saved")).toHaveText(/\d/);
  expect(asked.filter(isLater).length).toBeGreaterThan(0);
});

test("the week has trunks with pooling, and none without", async ({ app, page }) => {
  await page.addInitScript(watchTrails);
  await page.goto("about:blank");
  await app.visit("./#lesson=week");
  for (const name of ["Find out", "Next"]) await app.click(name);
  await expect(app.figure("Iteration")).toHaveText("160");
  const widths = (view) =>
    view.locator("canvas").evaluateAll((all) => all.flatMap(({ trails = [] }) => trails).sort((a, b) => b - a));
  const [pooled, apart] = await page.locator(".view").all();
  await expect(async () => {
    const [[trunk, , , fourth, feeder], [widest, ...others]] = [await widths(pooled), await widths(apart)];
    expect(trunk / others[10]).toBeGreaterThan(6);
    expect(fourth / feeder).toBeGreaterThan(2);
    expect(widest / others[10]).toBeLessThan(2);
  }).toPass({ timeout: 10_000 });
});

test("the swarm moves, unless motion is to be reduced", async ({ app, page }) => {
  const swarm = () =>
    page
      .locator("canvas")
      .last()
      .evaluate(async (canvas) => {
        const before = canvas.toDataURL();
        await new Promise((wake) => setTimeout(wake, 300));
        return canvas.toDataURL() === before ? "still" : "moving";
      });
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await app.field("Speed").press("Home");
  await app.click("Play");
  await expect.poll(swarm).toBe("moving");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect.poll(swarm).toBe("still");
});

for (const language of ["en", "zh"]) {
  test(`no figure of a presented lesson is cut off or covered (${language}) @sweep`, async ({ app, page }) => {
    test.slow();
    await page.goto("about:blank");
    await app.visit(`./#lesson=${lessons[0].id}&lang=${language}`);
    await page.locator(".lesson").waitFor();
    await page.evaluate(() => Object.assign(document.documentElement, { requestFullscreen: async () => {} }));
    await page.keyboard.press("f");
    for (const { id, question, acts, conclusion, challenge } of lessons)
      for (const [place, words] of [question, ...acts.map(({ say }) => say), conclusion, challenge.say].entries()) {
        await expect(page.locator(".panel")).toContainText(words[language]);
        await expectWhole(app, `${id}, page ${place + 1}`);
        for (let moves = acts[place - 1]?.follow ? 5 : 1; moves > 0; moves--) await page.keyboard.press("PageDown");
      }
  });

  test(`nor is one of any colony's followed ant (${language})${language === "zh" ? " @sweep" : ""}`, async ({ app, page }) => {
    await page.goto("about:blank");
    await app.visit(`./#example=staged-7&lang=${language}`);
    await page.evaluate(() => Object.assign(document.documentElement, { requestFullscreen: async () => {} }));
    for (const colony of ["daco", "aco", "ant-system", "elitist", "rank", "max-min", "acs"]) {
      await page.getByRole("tab").first().click();
      await page.locator("select:has(option[value=acs])").selectOption(colony);
      await page
        .locator("canvas")
        .last()
        .click({ position: { x: 2, y: 2 } });
      await page.keyboard.type("fa");
      await page.locator(".chance").first().waitFor();
      await expectWhole(app, colony);
      await page.keyboard.type("af");
    }
  });
}
