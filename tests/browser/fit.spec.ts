import { readFileSync } from "node:fs";
import { App, expect, native, reference, test } from "./support";

const FITTED = "Fitted settings. η from regret";
const map = () => JSON.stringify(native("generate", "--shape=map", "--nodes=30", "--tasks=6", "--seed=21"));

/** Two offers on one link, which lie above and below the middle of the canvas. */
const twoOffers = (costs = [5000, 9000]) =>
  JSON.stringify({
    format: "antlane/1",
    name: "Two offers",
    nodes: [
      { id: "A", x: 0, y: 0 },
      { id: "B", x: 100, y: 0 },
    ],
    edges: ["Cheap", "Dear"].map((provider, place) => ({
      id: provider,
      from: "A",
      to: "B",
      provider,
      cost: costs[place],
    })),
    tasks: [{ id: "load", from: "A", to: "B" }],
  });

/** How many pixels of one column have the pheromone's hue, in the upper half of the canvas and in the lower. */
async function trailWidths(app) {
  await app.drawing();
  return app.page
    .locator("canvas")
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(Math.round(canvas.width * 0.33), 0, 1, canvas.height);
      const warmth = (row) => Math.max(0, data[4 * row] - data[4 * row + 2] - 20);
      const half = (from) => Array.from({ length: canvas.height >> 1 }, (_, row) => warmth(from + row));
      return [half(0), half(canvas.height >> 1)].map((rows) => rows.reduce((a, b) => a + b) / Math.max(1, ...rows));
    });
}

async function stepTo(app, iteration) {
  while (Number(await app.figure("Iteration").textContent()) < iteration) {
    const next = Number(await app.figure("Iteration").textContent()) + 1;
    await app.click("Step");
    await expect(app.figure("Iteration")).toHaveText(String(next));
  }
}

test("a map that is no example gets a plan from one press of Play", async ({ app, page }) => {
  await app.choose("map.json", map());
  await expect(page.getByText(FITTED)).toBeVisible();
  await app.click("Play");
  await expect(app.figure("Best cost")).toHaveText(/^\d/);
  const first = Number((await app.figure("Best cost").textContent()).replace(",", ""));
  await expect
    .poll(async () => Number((await app.figure("Best cost").textContent()).replace(",", "")))
    .toBeLessThan(first);
  await expect(page.locator(".banner")).toBeHidden();
});

test("published data and a planner's workbook get a plan too", async ({ app, page }) => {
  test.skip(!reference, "ANTLANE_REFERENCE_DIR is not set");
  await app.open(`${reference}/orlib/rcsp1.json`);
  await app.click("Play");
  await expect(app.figure("Best cost")).toHaveText("131");
  await app.field("Open file").setInputFiles(`${reference}/workbooks/forty.xlsx`);
  await app.click("Import");
  await expect(app.title()).toHaveText("forty");
  await app.click("Play");
  await expect(page.getByText(FITTED)).toBeVisible();
  await expect(app.figure("Best cost")).toHaveText(/^\d\d,\d{3}/);
});

test("an unused edge stays faint, the best grows on a steady scale, and a rewind draws them as they were", async ({
  app,
  page,
}) => {
  await app.choose("two.json", twoOffers());
  await expect(app.title()).toHaveText("Two offers");
  await app.field("Routes shown").first().selectOption("none");
  await stepTo(app, 1);
  const [early, legend] = [await trailWidths(app), await page.locator(".ramp").first().textContent()];

  await stepTo(app, 20);
  const late = await trailWidths(app);
  expect(late[0]).toBeGreaterThan(early[0] + 4);
  expect(Math.max(late[1], early[1])).toBeLessThan(2);
  await expect(page.locator(".ramp").first()).toHaveText(legend);
  await app.field("Rewind").fill("1");
  await expect.poll(() => trailWidths(app)).toEqual(early);
});

test("a picked edge's pheromone is plotted beside its parallel edge's", async ({ app, page }) => {
  await app.choose("two.json", twoOffers());
  await expect(app.title()).toHaveText("Two offers");
  await stepTo(app, 3);
  const [x, y] = await app.at(0.5, 0.5);
  await page.mouse.click(x, y - 37);
  const plot = page.getByRole("img", { name: "Pheromone over the run" });
  await expect(plot).toContainText(/Dear.*Cheap/);
  expect(
    await plot
      .locator("path[fill=none]")
      .evaluateAll((paths) => paths.map((path) => path.getAttribute("d").split("L").length)),
  ).toEqual([4, 4]);
});

test("lost ants and idle pheromone are explained, and fitting mends them", async ({ app, page }) => {
  await app.openUnfitted("tests/cases/dead-end-lure.json");
  await app.playToTheEnd();
  await expect(page.getByText("Most ants are lost. 100% walk into a dead end")).toBeVisible();
  await app.click("Fit the settings");
  await expect(app.figure("Best cost")).toHaveText("1400");

  await app.choose("two.json", twoOffers([50_000, 90_000]));
  await expect(app.title()).toHaveText("Two offers");
  await app.click("7 nodes");
  await expect(page.getByText(FITTED)).toBeHidden();
  await app.click("Step");
  await expect(page.getByText("Pheromone is having no effect. A deposit, Q / cost, is only 4.00e-5")).toBeVisible();
  await app.click("Fit the settings");
  await expect(page.getByText(FITTED)).toBeVisible();
  await expect(page.locator(".banner")).toBeHidden();
});

test("fitted settings follow an edit and its undoing, but not those that the user set", async ({ app, page }) => {
  await app.choose("two.json", twoOffers());
  await expect(app.title()).toHaveText("Two offers");
  await app.type("Trust in pheromone (α)", 2);
  const deposit = async (expected) => {
    await app.tab("Run");
    await app.unfold("More settings");
    await expect(app.field("Size of a deposit (Q)")).toHaveValue(expected);
    await expect(app.field("Trust in pheromone (α)")).toHaveValue("2");
    await app.tab("Edit");
  };
  await deposit("499.5");
  const [x, y] = await app.at(0.5, 0.5);
  await page.mouse.click(x, y - 37);
  await app.type("Cost", 50);
  await expect(app.figure("Optimum")).toHaveText("50");
  await deposit("4.995");
  await app.click("Undo");
  await deposit("499.5");
});

test("the paper's examples, links and saved work keep their settings", async ({ app, page, context }) => {
  await app.open("examples/six-loads.json", "Six loads across Europe");
  await app.type("Seed", 4);
  const cost = native("solve", "examples/six-loads.json", "--algorithm=daco", "--seed=4").cost.toLocaleString("en");
  const friend = await new App(await context.newPage()).visit(await app.shareLink());
  await friend.playToTheEnd();
  await expect(friend.figure("Best cost")).toHaveText(cost);
  await expect(friend.page.getByText(FITTED)).toBeVisible();
  await friend.page.close();
  await page.reload();
  await app.playToTheEnd();
  await expect(app.figure("Best cost")).toHaveText(cost);

  await app.menu("Examples", "staged-15");
  await expect(app.button("15 nodes")).toHaveAttribute("aria-pressed", "true");
  await app.visit(`./#run=${readFileSync("tests/samples/link-v1.txt", "utf8").trim()}`);
  await expect(app.field("Trust in pheromone (α)")).toHaveValue("2.5");
  await expect(page.locator(".eta-line")).toContainText("Not fitted. η from price");
});

test("one click changes η and its fitted settings, and another changes them back", async ({ app, page }) => {
  const SIX = "examples/six-loads.json";
  await app.open(SIX, "Six loads across Europe");
  await app.type("Seed", 4);
  for (const [eta, beta] of [
    ["price", "0.5"],
    ["regret", "2"],
  ]) {
    await app.click(`Use ${eta}`);
    await expect(page.locator(".eta-line")).toContainText(`η from ${eta}`);
    await expect(app.field("Liking for low prices (β)")).toHaveValue(beta);
    await app.playToTheEnd();
    const { cost } = native("solve", SIX, "--algorithm=daco", "--seed=4", `--heuristic=${eta}`);
    await expect(app.figure("Best cost")).toHaveText(cost.toLocaleString("en"));
    await app.click("Reset");
    await expect(app.figure("Iteration")).toHaveText("0");
  }
  await stepTo(app, 2);
  await app.click("Use price");
  await expect(app.button("Clear changes")).toBeVisible();
  await expect(app.figure("Iteration")).toHaveText("2");
});

test("local search shows a move with its saving, and a followed ant its regret", async ({ app, page }) => {
  await app.open("examples/six-loads.json", "Six loads across Europe");
  await app.type("Seed", 4);
  await app.field("Local search").check();
  await app.field("Routes shown").first().selectOption("move");
  await expect(page.getByText("Local search has changed no plan yet.")).toBeVisible();
  await stepTo(app, 1);
  await expect(page.locator(".move-key")).toContainText(/In iteration 1, local search saved €[\d,.]+ by moving/);
  await app.field("Algorithm").selectOption("mmas");
  await app.tab("Learn");
  await app.click("Follow one ant");
  await expect(page.getByRole("region", { name: "One ant" })).toContainText("η = K / (K + regret)");
});

test("an old link to MMAS says that its run may differ", async ({ app, page }) => {
  await app.visit(`./#run=${readFileSync("tests/samples/link-v3-mmas.txt", "utf8").trim()}`);
  await expect(page.getByText("its run may differ")).toBeVisible();
  await expect(app.field("Algorithm")).toHaveValue("mmas");
});

test("a followed ant's step back is shown as one", async ({ app, page }) => {
  await app.openUnfitted("tests/cases/dead-end-lure.json");
  await app.unfold("More settings");
  await app.field("Step back from dead ends").check();
  await app.tab("Learn");
  await app.click("Follow one ant");
  const card = page.getByRole("region", { name: "One ant" });
  await expect(card).toContainText("stands at");
  for (const words of ["a dead end.", "It steps back from", "a dead end", "Its plan costs 1400"]) {
    for (let left = 100; left > 0 && !(await card.textContent()).includes(words); left--)
      await page.keyboard.press("ArrowRight");
    await expect(card).toContainText(words);
  }
});

test("a race has one scale where widths are comparable, and otherwise one for each side", async ({ app, page }) => {
  await app.choose("two.json", twoOffers());
  await expect(app.title()).toHaveText("Two offers");
  await app.tab("Learn");
  await app.click("Race any two…");
  await expect(page.locator(".caption")).toHaveCount(2);
  await expect(page.locator(".ramp")).toHaveCount(1);
  await app.field("Algorithm").selectOption("mmas");
  await expect(page.locator(".view > .ramp")).toHaveCount(2);
});

test("what the user has not set is fitted to what they have, through an edit and a reload", async ({ app, page }) => {
  await app.choose("two.json", twoOffers());
  await expect(page.getByText(FITTED)).toBeVisible();
  await app.unfold("More settings");
  await app.type("Length of the run", 40);
  await expect(app.field("Pheromone kept (ρ)")).toHaveValue("0.5");
  // Q = c · (1 − ρ) · the cheapest route.
  await expect(app.field("Size of a deposit (Q)")).toHaveValue(String(0.3 * 0.5 * 5000));
  await app.tab("Edit");
  await app.click("Add a task");
  await app.click("Undo");
  await app.tab("Run");
  await app.saved();
  await page.reload();
  await expect(app.field("Pheromone kept (ρ)")).toHaveValue("0.5");
});

test("a colony's own option is offered only with it, and travels in a link", async ({ app, page }) => {
  const greed = app.field("Chance of taking the heaviest (q₀)");
  await app.unfold("More settings");
  await expect(greed).toBeHidden();
  await app.field("Algorithm").selectOption("acs");
  await expect(greed).toHaveValue("0.9");
  await app.type("Chance of taking the heaviest (q₀)", 0.6);
  const link = await app.shareLink();
  expect(link).toContain("run=4.");
  await page.goto("about:blank");
  await app.visit(link);
  await app.tab("Learn");
  await app.click("Follow one ant");
  await expect(page.getByLabel("Pseudocode")).toContainText("60%: the heaviest");
});
