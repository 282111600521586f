// A planner's answer: today against proposed, the departures, and figures that agree wherever they are shown.
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import init, { checkPlan, Planner, vary } from "../../pkg/antlane.js";
import { expect, reference, test } from "./support";

const numberIn = (text) => Number(text.replace("−", "-").replace(/[^\d.-]/g, ""));
const workbook = async (app) => unzipSync(readFileSync(await app.download(() => app.click("The bill as Excel"))));
const cellIn = (book, sheet, cell) =>
  Number(strFromU8(book[`xl/worksheets/sheet${sheet}.xml`]).match(`<c r="${cell}"[^>]*><v>([^<]+)`)[1]);
const openPlan = (app, text) =>
  app
    .field("Open the plan that you use today")
    .setInputFiles({ name: "plan.csv", mimeType: "text/csv", buffer: Buffer.from(text) });

test("the fortnight is told as today against proposed, listed by departure, and played", async ({ app, page }) => {
  test.skip(!reference, "needs the reference data");
  await app.openFortnight();
  await expect(app.figure("Today")).toHaveText("28,314.92");
  await expect(app.figure("Saved")).toHaveText("4,999.79");
  const sum = async (cells) => (await cells.allTextContents()).map(numberIn).reduce((a, b) => a + b);
  expect(await sum(page.locator(".sources dd"))).toBeCloseTo(4999.79, 1);
  const spends = page.getByRole("table", { name: "Spend with each carrier" });
  expect(await sum(spends.locator("td:nth-child(2)"))).toBeCloseTo(28314.92, 1);
  expect(await sum(spends.locator("td:nth-child(3)"))).toBeCloseTo(23315.13, 1);

  await app.click("Play the plan");
  await expect(page.locator(".clock")).toContainText(/[1-9]\d* moving/);
  await app.click("Pause");
  await app.field("The clock").press("End");
  await expect(page.locator(".clock")).toContainText("0 waiting · 0 moving · 60 there");

  await app.click("Dispatch list");
  await page.setViewportSize({ width: 1920, height: 1080 });
  const departures = page.getByRole("table", { name: "Departures" });
  await expect(departures).toContainText(/Orders.*Weight.*Pallets.*Trucks.*Price.*Mon 1 Mar/);
  await app.click("Journeys");
  const prices = page.locator(".data tbody td:last-child");
  const [byList, total] = [await prices.allTextContents(), await sum(prices)];
  await app.field("Split shared costs").selectOption("Split by weight");
  await expect(prices).not.toHaveText(byList);
  expect(await sum(prices)).toBeCloseTo(total, 0);

  await app.unfold("Take it away");
  await expect(app.button("Stop")).toBeHidden({ timeout: 60_000 });
  const book = await workbook(app);
  // 1 March 2027, as a spreadsheet counts days, in a cell with a format of its own.
  expect(cellIn(book, 2, "A2")).toBe(46447);
  expect(strFromU8(book["xl/worksheets/sheet2.xml"])).toMatch(/<c r="A2" s="[1-9]/);
  expect(strFromU8(book["xl/sharedStrings.xml"])).toMatch(/>Departs<.*>Arrives</s);
  expect(strFromU8(book["xl/sharedStrings.xml"])).not.toMatch(/\b(task|provider|edge|node)s?\b/i);
});

const lanes = [
  ["slow", "A", "B", "Heron", 10, 9],
  ["fast", "A", "B", "Ibis", 40, 2],
].map(([id, from, to, provider, cost, time]) => ({ id, from, to, provider, cost, time }));

test("an own plan that is late is called so, and one with a left-out load is compared without it", async ({
  app,
  page,
}) => {
  const tasks = [5, 1].map((deadline, place) => ({ id: `L${place}`, from: "A", to: "B", deadline }));
  const nodes = [{ id: "A" }, { id: "B" }];
  await app.choose("late.json", JSON.stringify({ format: "antlane/1", name: "late", nodes, edges: lanes, tasks }));
  await expect(app.title()).toHaveText("late");
  await app.tab("Discounts");
  await app.unfold("Your own plan");
  await openPlan(app, "Order,Carrier\nL0,Heron\nL1,Heron");
  await expect(app.figure("Your plan")).toHaveText("10");
  await expect(app.figure("Costs more")).toHaveText("30");
  await expect(page.locator(".beside")).toContainText(/breaks a rule.*L0.*deadline.*both plans carry/);
  await app.unfold("Take it away");
  await app.click("One-page summary…");
  await expect(page.getByRole("dialog")).toContainText(/breaks a rule.*deadline/);
  await expect(page.getByRole("dialog")).not.toContainText("Paying more");
});

test("a copy of the best plan waits for the same departures, and every export counts from it", async ({
  app,
  page,
}) => {
  const tasks = [0, 20].map((ready) => ({
    id: `L${ready}`,
    from: "A",
    to: "B",
    demand: 1,
    ready,
    deadline: 60,
    paid: 500,
  }));
  const truck = { id: "e", from: "A", to: "B", provider: "Heron", time: 1, tariff: [{ per: 24, rate: 300 }] };
  const week = { format: "antlane/3", name: "wait", pooled: true, departures: { at: [0], every: 24 } };
  const omitted = { "L9 (orders.csv:4)": "no lane serves the place" };
  await app.choose(
    "wait.json",
    JSON.stringify({ ...week, omitted, nodes: [{ id: "A" }, { id: "B" }], edges: [truck], tasks }),
  );
  await expect(app.title()).toHaveText("wait");
  await app.tab("Discounts");
  await expect(app.figure("Saved")).toHaveText("700");
  await app.unfold("Your own plan");
  await app.click("Copy the best plan");
  await expect(app.figure("Your plan")).toHaveText("300");
  await openPlan(app, "Order,Carrier\nL0,Heron\nL20,Heron\nL9,Heron");
  await expect(
    page.getByText(/no departure for 2 of its legs, so they were given the times that cost least/),
  ).toBeVisible();
  await expect(app.figure("Your plan")).toHaveText("300");
  await openPlan(app, "Order,Carrier,Departs\nL0,Heron,0\nL20,Heron,24");
  await expect(app.figure("Your plan")).toHaveText("600");
  await expect(page.getByText("Sharing trucks")).toBeHidden();
  await app.unfold("Take it away");
  const book = await workbook(app);
  expect(["B4", "B5", "B6"].map((cell) => cellIn(book, 1, cell))).toEqual([600, 300, 300]);
});

/** Carriers with terms of their own, and tariffs that can be pooled. */
const MIXED = {
  ...JSON.parse(readFileSync("tests/samples/instance-v2.json", "utf8")),
  pooled: false,
  providers: [{ id: "Rail", discount: { rate: 0.3, floor: 0.8 } }],
};
MIXED.edges[3].pooled = undefined;

for (const seed of [1, 2, 3])
  test(`whatever is moved, every figure is that of the terms on show (seed ${seed})${seed > 1 ? " @sweep" : ""}`, async ({
    app,
    page,
  }) => {
    await init({ module_or_path: readFileSync("pkg/antlane_bg.wasm") });
    let state = seed;
    const anyOf = (some) => {
      state = (state * 48271) % 2147483647;
      return some[(state >> 4) % some.length];
    };
    await app.choose("mixed.json", JSON.stringify(MIXED));
    await expect(app.title()).toHaveText(MIXED.name);
    await app.tab("Discounts");
    for (const fold of ["Take it away", "Your own plan"]) await app.unfold(fold);
    const [carriers, scope] = [["Parcels", "Rail", "Road"], app.field("Try other terms from")];
    let chosen = [];
    const suppose = async (variation, blank) => {
      await app.click("What if");
      await app.field("Change").selectOption(variation.kind);
      await app.field("Which").selectOption(variation.provider);
      for (const [name, value] of blank) await app.type(name, value);
      await app.click("Try it");
      chosen = [variation];
      await expect(page.getByRole("button", { name: /^\d+\. \w/, pressed: true })).toContainText(variation.provider);
    };
    const moves = [
      () => app.field("Off per extra load").fill(anyOf(["0", "0.2", "0.35"])),
      () => app.field("Price floor").fill(anyOf(["0.4", "0.5", "0.9"])),
      () => scope.selectOption(anyOf(["Every carrier", ...carriers])),
      () => page.getByRole("checkbox", { name: anyOf(carriers.slice(1)) }).click(),
      () => suppose({ kind: "scale_provider", provider: anyOf(carriers), factor: 1.2 }, [["By (%; −5 is a cut)", 20]]),
      () =>
        suppose({ kind: "rebate", provider: anyOf(["Rail", "Road"]), threshold: 900, share: 0.3 }, [
          ["Once you spend (EUR)", 900],
          ["Paid back (%)", 30],
        ]),
      async () => {
        await app.click("Map");
        await app.click("After");
        chosen = [];
      },
      () => app.click("Copy the best plan"),
    ];
    const shownTerms = async () => {
      const [was, terms, pooled] = [await scope.inputValue(), [], []];
      for (const provider of carriers) {
        await scope.selectOption(provider);
        const [rate, floor] = (await page.locator(".sliders b").allTextContents()).map((text) => numberIn(text) / 100);
        terms.push({ kind: "terms", provider, rate, floor });
        pooled.push(provider !== "Parcels" && (await page.getByRole("checkbox", { name: provider }).isChecked()));
      }
      await scope.selectOption(was);
      return vary(
        { ...MIXED, edges: MIXED.edges.map((edge) => ({ ...edge, pooled: pooled[carriers.indexOf(edge.provider)] })) },
        terms,
      );
    };
    for (let turn = 0; turn < 6; turn++) {
      for (let move = 0; move < 3; move++) await anyOf(moves)();
      const instance = await shownTerms();
      const { best } = new Planner(instance, 5).solve(chosen);
      const routes = best.tasks.map(({ task, legs }) => ({
        task,
        nodes: [legs[0].from, ...legs.map(({ to }) => to)],
        edges: legs.map(({ edge }) => edge),
      }));
      const { cost: gross, broken } = checkPlan(vary(instance, chosen), routes);
      expect([broken, gross - (best.rebates?.[0].earned ?? 0)]).toEqual([[], expect.closeTo(best.cost, 6)]);
      const agrees = (locator) =>
        expect.poll(async () => numberIn(await locator.textContent()), `turn ${turn}`).toBeCloseTo(best.cost, 1);
      await agrees(page.locator(".headline").getByRole("status", { name: /^Optimum/ }));
      await app.click("The bill");
      await agrees(page.locator(".data tfoot td:last-child, .beside > p > b").last());
      expect(cellIn(await workbook(app), 1, "B2")).toBeCloseTo(best.cost, 6);
      await app.click("One-page summary…");
      await agrees(page.locator(".lead > *", { hasText: /^Optimum/ }).locator("b"));
      await app.click("Close");
    }
  });
