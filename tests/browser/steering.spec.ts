import { readFileSync } from "node:fs";
import fc from "fast-check";
import { App, expect, native, test } from "./support";

const STAGED = "examples/staged-15.json";
const FIELDS = { alpha: "Trust in pheromone (α)", beta: "Liking for low prices (β)" };

const action = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({
      steps: fc.integer({ min: 1, max: 4 }),
      key: fc.constantFrom("alpha", "beta"),
      value: fc.constantFrom(0, 0.5, 1, 2),
    }),
  },
  fc.record({ back: fc.integer({ min: 1, max: 4 }) }),
  fc.constant({ reset: true }),
);

async function runOf(app) {
  const path = await app.download(() =>
    app.page
      .getByRole("button", { name: /as CSV$/ })
      .first()
      .click(),
  );
  return readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((row) => row.split(",").slice(1).join());
}

for (const [place, actions] of fc
  .sample(fc.array(action, { minLength: 7, maxLength: 9 }), { seed: 25, numRuns: 4 })
  .entries())
  test(`the controls, the run, its link and its lesson agree (${place + 1})${place > 1 ? " @sweep" : ""}`, async ({
    app,
    page,
    context,
  }) => {
    await app.openUnfitted(STAGED);
    await app.type("Seed", 5);
    let [now, changes] = [0, []];
    const wanted = (at) =>
      Object.assign({ alpha: 9, beta: 3 }, ...changes.filter(({ after }) => after <= at).map(({ to }) => to));
    const expectControls = async (on, at) => {
      await expect(on.figure("Iteration")).toHaveText(String(at));
      for (const [key, name] of Object.entries(FIELDS))
        await expect(on.field(name)).toHaveValue(String(wanted(at)[key]));
    };
    for (const { steps = 0, key, value, back, reset } of actions) {
      for (let step = 0; step < steps; step++) await app.click("Step");
      if (reset) await app.click("Reset");
      if (back && now > 0) await app.field("Rewind").fill(String(Math.max(0, now - back)));
      now = reset ? 0 : Math.max(0, now + steps - (back ?? 0));
      await expectControls(app, now);
      if (!key || wanted(now)[key] === value) continue;
      await app.type(FIELDS[key], value);
      changes = [...changes.filter(({ after }) => after <= now), { after: now, to: { [key]: value } }];
      await expectControls(app, now);
    }
    await app.playToTheEnd();
    const [run, link] = [await runOf(app), await app.shareLink()];
    await expect(page.locator(".marked i")).toHaveCount(new Set(changes.map(({ after }) => after)).size);

    await app.saved();
    await page.reload();
    await expectControls(app, 0);
    await app.playToTheEnd();
    expect(await runOf(app)).toEqual(run);

    const friend = await new App(await context.newPage()).visit(link);
    await expectControls(friend, 0);
    await friend.playToTheEnd();
    expect(await runOf(friend)).toEqual(run);

    await app.tab("Learn");
    await app.click("Make a lesson of your own…");
    for (const name of ["Question", "Answer 1", "Answer 2"])
      await page.getByRole("textbox", { name, exact: true }).fill(name);
    await app.click("Share a link");
    await friend.page.goto("about:blank");
    await friend.visit(await app.field("Link").inputValue());
    for (const name of ["Find out", "Next"]) await friend.click(name);
    await friend.tab("Run");
    await expectControls(friend, run.length);
    expect(await runOf(friend)).toEqual(run);
  });

test("a student's formula is checked, run, followed, handed in and judged", async ({ app, page, context }) => {
  const weight = "tau^3 / (max(added, 0) + onward)^3";
  await app.openUnfitted(STAGED);
  await app.type("Seed", 5);
  await app.unfold("Your colony");
  const field = page.getByLabel(/^weight/);
  await expect(field).toHaveValue(/^tau\^alpha \* eta\^beta \* /);
  await field.fill("tau / prise");
  await expect(app.alert()).toContainText("price");
  await expect(app.alert().locator("mark")).toHaveText("prise");
  await field.fill("tau - price");
  await field.press("Enter");
  await app.click("Play");
  await expect(app.alert()).toContainText(/e\d+/);
  await field.fill(weight);
  await field.press("Enter");
  await app.playToTheEnd();
  const cost = await app.figure("Best cost").textContent();

  const lecturer = await new App(await context.newPage()).visit(await app.shareLink());
  await expect(lecturer.page.getByLabel(/^weight/)).toHaveValue(weight);
  await lecturer.playToTheEnd();
  await expect(lecturer.figure("Best cost")).toHaveText(cost);
  expect(Number(cost)).toBe(
    native(
      "solve",
      STAGED,
      "--fit=false",
      "--algorithm=daco",
      "--seed=5",
      "--ants=200",
      "--iterations=50",
      `--weight=${weight}`,
    ).cost,
  );
  await lecturer.page.close();

  await app.click("Reset");
  await app.tab("Learn");
  await app.click("Follow one ant");
  await expect(page.getByRole("region", { name: "One ant" })).toContainText(
    /0\.3\^3 \/ \(max\([\d.]+, 0\) \+ [\d.]+\)\^3/,
  );
  await app.click("Stop following");
  await app.tab("Compare");
  await app.field("Your colony").check();
  await app.click("Run the experiment");
  await expect(page.getByText(/^Your colony is [\d.]+% cheaper than DACO \(/)).toBeVisible();
});

test("a copy of our lesson is amended, outlasts a reload, and ends with its slider in an embed", async ({
  app,
  page,
}) => {
  await app.visit("./#lesson=evaporation");
  await app.click("Edit a copy");
  await page.getByRole("textbox", { name: "Question", exact: true }).fill("Who moves?");
  await page.reload();
  await app.click("Leave the lesson");
  await app.tab("Learn");
  await app.click("Make a lesson of your own…");
  await app.click("Share a link");
  const link = await app.field("Link").inputValue();
  await page.goto("about:blank");
  await app.visit(`${link}&embed=1`);
  await expect(page.getByText("Who moves?")).toBeVisible();
  for (const name of ["Find out", "Next", "Next", "Next"]) await app.click(name);
  const share = async () => Number.parseInt(await page.locator(".measure b").last().textContent(), 10);
  await expect.poll(share).toBeGreaterThan(80);
  await page.locator(".challenge input").press("End");
  await expect(app.button("Pause")).toBeVisible();
  await expect(app.figure("Iteration")).toHaveText("32");
  await expect.poll(share).toBeLessThan(70);
  await app.click("Start again");
  await expect(page.getByText("Who moves?")).toBeVisible();
});

test("version 2 of a lesson's file and link opens, and so does a file of ours", async ({ app, page }) => {
  await app.visit(`./#lesson=${readFileSync("tests/samples/lesson-v2.txt", "utf8").trim()}`);
  await expect(page.getByText("Which colony settles first?")).toBeVisible();
  await app.field("Open file").setInputFiles("lessons/09-pooling.json");
  await expect(page.getByText("Who will take the truck?")).toBeVisible();
  await app.field("Open file").setInputFiles("tests/samples/lesson-v2.json");
  for (const name of ["Find out", "Next", "Next", "Next", "Next lesson", "Find out", "Next"]) await app.click(name);
  await expect(page.getByText("The answer: Yes")).toBeVisible();
});

test("version 3 of a lesson's file and link opens", async ({ app, page }) => {
  await app.visit(`./#lesson=${readFileSync("tests/samples/lesson-v3.txt", "utf8").trim()}`);
  await expect(page.getByText("Which colony finds the train first?")).toBeVisible();
  await app.field("Open file").setInputFiles("tests/samples/lesson-v3.json");
  for (const name of ["Find out", "Next"]) await app.click(name);
  await expect(page.getByText("The answer: The second")).toBeVisible();
});

test("Compare runs the settings in view, and says when they have changed since", async ({ app, page }) => {
  await app.openUnfitted(STAGED);
  await app.click("Step");
  await expect(app.figure("Iteration")).toHaveText("1");
  await app.type(FIELDS.alpha, 0);
  await app.click("Reset");
  await expect(app.field(FIELDS.alpha)).toHaveValue("9");
  await app.tab("Compare");
  await app.type("Runs of each", 2);
  await app.click("Run the experiment");
  const { mean } = native(
    "compare",
    STAGED,
    "--fit=false",
    "--algorithms=daco",
    "--runs=2",
    "--ants=200",
    "--iterations=50",
  ).rows[0];
  await expect(page.getByRole("row", { name: /^DACO/ })).toContainText(String(+mean.toFixed(2)));
  await expect(page.getByText("The settings have changed")).toBeHidden();
  await app.tab("Run");
  await app.type(FIELDS.beta, 1);
  await app.tab("Compare");
  await expect(page.getByText("The settings have changed")).toBeVisible();
});
