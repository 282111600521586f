import { readFileSync } from "node:fs";
import { expect, native, test } from "./support";

const STAGED = "examples/staged-7.json";

async function begin(app, file = STAGED) {
  await app.open(file);
  await app.tab("Discounts");
}

const legsOf = (bill) => bill.tasks.flatMap(({ legs }) => legs.map(({ from, to }) => `${from} → ${to}`));

test("the slider moves the totals and the routes, and leaves the instance alone", async ({ app, page }) => {
  await begin(app);
  await expect(page.getByText("Discounts save 60 (24.3%)")).toBeVisible();
  await app.click("The bill");
  const legs = page
    .getByRole("table", { name: "The bill by load and leg" })
    .locator("td.words:nth-child(2)", { hasText: "→" });
  await expect(legs).toHaveText(legsOf(native("discount", STAGED, "--rates=0").bill));
  const before = await app.drawing();
  // In quick succession: only the last may stand.
  for (const rate of ["0.5", "0.1", "0.4", "0"]) await app.field("Off per extra load").fill(rate);
  await expect(app.figure("Optimum")).toHaveText("247");
  await expect(legs).toHaveText(legsOf(native("discount", STAGED, "--rates=0", "--rate=0").bill));
  await expect.poll(app.drawing).not.toBe(before);
  await app.field("Off per extra load").fill("0.2");
  await expect(app.figure("Optimum")).toHaveText("203.8");
  await expect(app.figure("At list prices")).toHaveText("247");
  expect((await app.savedInstance()).discount.rate).toBe(0.3);
  await app.click("Keep these terms");
  await app.tab("Run");
  await expect(app.figure("Optimum")).toHaveText("203.8");
});

test("the sweep, the ranking and the entry price are the command's", async ({ app, page }) => {
  const { stretches, price_cuts } = native("discount", STAGED, "--negotiate");
  await begin(app);
  await app.click("Cost at every rate");
  await expect(page.getByRole("button", { name: /^[\d.]+–[\d.]+%$/ })).toHaveCount(stretches.length);
  await expect(page.getByRole("img", { name: "Cost by rate and floor" }).locator(".clickable")).toHaveCount(77);
  await app.click("Where to negotiate");
  await expect(page.getByRole("table", { name: "Savings by carrier" }).locator("tbody tr")).toHaveText(
    price_cuts.map((cut) =>
      [cut.provider, ...[cut.paid, cut.on_same_routes, cut.rerouted.saving].map((figure) => +figure.toFixed(2))].join(
        "",
      ),
    ),
  );
  await app.click("Cost at every rate");
  await page.getByRole("button", { name: /^0–/ }).click();
  await expect(app.figure("Optimum")).toHaveText("247");

  await app.tab("Edit");
  await app.click("Tables");
  await page.getByRole("gridcell", { name: "e1", exact: true }).click();
  await app.tab("Discounts");
  await app.click("Back to the saved terms");
  const { factor } = native("discount", STAGED, "--rates=0", "--entry-price=e1").entry_price;
  await expect(
    page.getByText(factor ? `below ${Number((100 * factor).toFixed(1))}% of its list price` : "even if it were free"),
  ).toBeVisible();
});

test("cases stand side by side, and one can be applied", async ({ app, page }) => {
  await begin(app);
  await app.click("What if");
  await app.click("Try it");
  const banned = native("discount", STAGED, "--rates=0", "--ban-provider=A").optimised;
  const cases = page.getByRole("table", { name: "Cases" });
  await expect(cases).toContainText(`1. No ACost187${banned}Difference+${banned - 187}`);
  await app.field("Change").selectOption("deadline");
  await app.type("Deadline", 60);
  await app.click("Try it");
  await expect(cases).toContainText(/not the same loads.*1 load T1/);
  await expect(page.locator(".beside")).toContainText("2. T1 needs at least");
  await page.getByRole("button", { name: "1. No A" }).click();
  await app.click("The bill");
  await expect(app.figure("Optimum, case 1")).toHaveText(String(banned));
  await expect(page.locator(".data tfoot td").last()).toHaveText(String(banned));
  await app.click("Back to how it is");
  await expect(app.figure("Optimum")).toHaveText("187");
  await app.click("What if");
  await app.click("Apply case 1 to the instance");
  await expect(app.figure("Optimum")).toHaveText(String(banned));
});

test("a tender's tiers are tried as one case, and drawn", async ({ app, page }) => {
  await begin(app);
  await app.click("What if");
  await app.field("Change").selectOption("rebate");
  for (const [threshold, share, button] of [
    [20, 10, "Try it"],
    [40, 60, "Add it to case 1, as a tier"],
  ]) {
    await app.type("Once you spend", threshold);
    await app.type("Paid back (%)", share);
    await app.click(button);
  }
  const { optimised, bill } = native("discount", STAGED, "--rates=0", "--rebate=A=20:0.1", "--rebate=A=40:0.6");
  const [{ share, threshold, margin }] = bill.rebates;
  await expect(app.figure("Optimum, case 1")).toHaveText(String(optimised));
  await expect(page.getByRole("table", { name: "Cases" })).toContainText(
    `Tier reached${100 * share}% from ${threshold}Margin over it${margin}`,
  );
  await expect(page.getByRole("img", { name: /Spend with A/ })).toContainText("10%60%");
});

test("a plan laid out by hand is priced and checked", async ({ app, page }) => {
  await begin(app, "tests/cases/discount-floor.json");
  await app.unfold("Your own plan");
  for (const [task, cost] of [100, 140, 150].entries()) {
    await page.mouse.click(...(await app.at(0.5, 0.5)));
    await expect(page.getByText(`So far it costs ${cost}.`), `task ${task}`).toBeVisible();
  }
  await app.field("From s, go to").selectOption({ index: 1 });
  await expect(page.getByText("It costs 200, which equals the optimum.")).toBeVisible();

  await begin(app, "tests/cases/infeasible-deadline.json");
  await expect(page.getByText("No load can be carried.")).toBeVisible();
  await app.field("From s, go to").selectOption({ index: 1 });
  await expect(page.getByText("but it breaks a rule")).toBeVisible();
});

test("terms on trial, cases and one's own plan outlast a lesson, a reload and an edit", async ({ app, page }) => {
  const unfoldAndCheck = async (folds) => {
    await app.tab("Discounts");
    await app.click("What if");
    for (const fold of folds) await app.unfold(fold);
    await app.click("Map");
    await app.click("After");
    await expect(app.figure("Optimum")).toHaveText("232.4");
    await app.click("What if");
    await expect(page.getByRole("columnheader", { name: /No A/ })).toBeVisible();
    await expect(page.getByText("It costs 232.4, which equals the optimum.")).toBeVisible();
  };
  await begin(app);
  await app.field("Off per extra load").fill("0.1");
  await expect(app.figure("Optimum")).toHaveText("232.4");
  await app.click("What if");
  await app.unfold("Your own plan");
  await app.click("Copy the best plan");
  // The check of the case is held up, so that the lesson is asked for while it is still under way.
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (...message) {
      if (message[0].path?.[0] === "vary") setTimeout(() => post.apply(this, message), 1000);
      else post.apply(this, message);
    };
  });
  await app.click("Try it");
  await app.visit("./#lesson=two-bridges");
  await app.click("Leave the lesson");
  await unfoldAndCheck([]);
  await app.saved();
  await page.reload();
  await unfoldAndCheck(["Your own plan"]);
  await app.click("Keep these terms");
  await expect(app.button("Keep these terms")).toBeDisabled();
  await unfoldAndCheck([]);
});

test("the bill, the pictures and the summary keep markup as text", async ({ app, page }) => {
  await begin(app, "tests/cases/markup-in-names.json");
  for (const report of ["What to change", "The bill", "Where to negotiate", "What if"]) await app.click(report);
  await app.unfold("Take it away");
  const saved = async (name) => readFileSync(await app.download(() => app.click(name)));
  expect(String(await saved("The bill as CSV"))).toContain(`'+b,s,"<b>沈阳</b> & ""Łódź""",'=1+1,e1,4,2,0.3,2.8`);
  expect(String(await saved("The bill as Excel"))).toMatch(/^PK/);
  expect(String(await saved("The three totals as PNG"))).toMatch(/^.PNG/);
  expect(String(await saved("The price by number of loads as SVG"))).toContain(">70</text>");
  const svg = String(await saved("The network as SVG"));
  const texts = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text, b, i, parsererror")].map(
        (each) => each.tagName + each.textContent,
      ),
    svg,
  );
  expect(texts).toContain('text<b>沈阳</b> & "Łódź"');
  expect(texts.every((text) => text.startsWith("text"))).toBe(true);
  await app.click("One-page summary…");
  await expect(page.getByRole("table", { name: "Routes" })).toContainText("(<i>x</i>)");
  expect(String(await page.pdf()).match(/\/Type \/Page\b/g)).toHaveLength(1);
});

test("with one task or no discount, the tab says what to try", async ({ app, page }) => {
  const staged = JSON.parse(readFileSync(STAGED, "utf8"));
  await app.tab("Discounts");
  await app.choose("plain.json", JSON.stringify({ ...staged, discount: undefined }));
  await expect(page.getByText("No carrier gives a discount. Raise the rate")).toBeVisible();
  await app.field("Off per extra load").fill("0.3");
  await expect(app.figure("Optimum")).toHaveText("187");
  await app.choose("one.json", JSON.stringify(native("generate", "--tasks=1", "--seed=1")));
  await expect(page.getByText("There is only one load")).toBeVisible();
});

test("a long study is marked unproven, shows a first answer, and can be stopped", async ({ app, page }) => {
  await app.tab("Discounts");
  await app.choose("hard.json", JSON.stringify(native("generate", "--nodes=150", "--tasks=12", "--seed=1")));
  await expect(page.getByText("are not proven best")).toBeVisible();
  await app.click("Where to negotiate");
  await expect(page.getByRole("table", { name: "Savings by carrier" })).toBeVisible();
  await app.click("Stop");
  await expect(page.getByText("Stopped before the end.")).toBeVisible();
});

test("workers that are stopped in mid-search are freed", async ({ app, page }) => {
  await page.addInitScript(() => {
    globalThis.made = [];
    globalThis.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        globalThis.made.push(new WeakRef(this));
      }
    };
  });
  await page.reload();
  await app.tab("Discounts");
  const count = () =>
    page.evaluate(() => [globalThis.made.length, globalThis.made.filter((each) => each.deref()).length]);
  for (let turn = 0; (await count())[0] < 20; turn++) {
    await app.open(`examples/${turn % 2 ? "pooled-week" : "six-loads"}.json`, /./);
    await page.waitForTimeout(150);
  }
  const session = await page.context().newCDPSession(page);
  await expect
    .poll(() => session.send("HeapProfiler.collectGarbage").then(async () => (await count())[1]))
    .toBeLessThan(7);
});
