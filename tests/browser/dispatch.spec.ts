import { readFileSync } from "node:fs";
import { App, accessFaults, expect, test } from "./support";

const SAMPLE = "tests/samples/instance-v3.json";

test("dates and timetables are edited as such, and outlast a reload and a link", async ({ app, page, browser }) => {
  await app.open(SAMPLE, "Malt and milk");
  await expect(app.figure("Optimum")).toHaveText("1,690");
  await app.tab("Edit");
  await expect(app.field("Every provider")).toHaveValue("daily 06:00, 18:00");
  await expect(app.field("Rail departs")).toHaveValue("Mon, Wed 22:00");
  await page.locator(".list-item", { hasText: "hops" }).click();
  await expect(app.field("Ready")).toHaveValue("2027-01-04 20:00");
  expect(await accessFaults(page)).toEqual([]);
  // The hops now miss the last truck that the malt can wait for.
  await app.type("Ready", "7 Jan 2027 9:00");
  await expect(app.figure("Optimum")).toHaveText("2,290");
  await app.type("Rail departs", "Mon-Fri 22:00");
  await app.type("Needs", "Goods: dry; Seal: yes");
  await expect.poll(async () => (await app.savedInstance()).tasks[1].needs).toEqual({ Goods: "dry", Seal: "yes" });
  await app.saved();
  const edited = await app.savedInstance();
  expect([edited.tasks[1].ready, edited.providers[0].departures]).toEqual([
    81,
    { at: [22, 46, 70, 94, 118], every: 168 },
  ]);
  await page.reload();
  await expect(app.title()).toHaveText("Malt and milk");
  expect(await app.savedInstance()).toEqual(edited);
  const link = await app.shareLink();
  expect(link).toContain("run=4.");
  const friend = await new App(await (await browser.newContext()).newPage()).visit(link);
  await expect(friend.title()).toHaveText("Malt and milk");
  expect(await friend.savedInstance()).toEqual(edited);
});

test("a colony chooses among departures, and its plan and bill say when each leg leaves", async ({ app, page }) => {
  await app.open(SAMPLE, "Malt and milk");
  await app.playToTheEnd();
  await expect(app.figure("Best cost")).toHaveText("1,690");
  await expect(page.getByRole("table", { name: "Plan" })).toContainText("Rail, Wed 6 Jan 22:00");
  await app.click("Reset");
  await app.tab("Learn");
  await page.getByRole("button", { name: /Follow one ant/ }).click();
  await expect(page.getByRole("table", { name: "The edges out" })).toContainText(
    /Road, Mon 4 Jan 06:00.*Road, Mon 4 Jan 18:00/,
  );
  await app.tab("Discounts");
  await app.click("The bill");
  await expect(page.getByRole("table", { name: "The bill by load and leg" })).toContainText("Tue 5 Jan 06:00");
  await expect(page.getByText("wait for each other")).toHaveCount(0);
});

test("pooling that would make loads late gives no figure, and one click gives departures", async ({ app, page }) => {
  const week = JSON.parse(readFileSync("examples/pooled-week.json", "utf8"));
  await app.choose(
    "week.json",
    JSON.stringify({ ...week, tasks: week.tasks.map((task) => ({ ...task, deadline: 60 })) }),
  );
  await app.tab("Discounts");
  await expect(page.getByRole("tabpanel").getByText(/that makes \d+ of them late/)).toBeVisible();
  await expect(app.figure("Best cost")).toHaveText("–");
  await app.click("Leave daily");
  await expect(page.getByText(/Pooling and discounts save/)).toBeVisible();
  await app.click("Keep these terms");
  const given = async () => (await app.savedInstance()).providers?.filter(({ departures }) => departures).length ?? 0;
  await expect.poll(given).toBeGreaterThan(0);
  await app.tab("Edit");
  await app.field("Every provider pools loads").click();
  await expect.poll(given).toBe(0);
});

test("someone with no dates meets none of them", async ({ app, page }) => {
  await app.tab("Edit");
  await page.locator(".list-item").first().click();
  await app.click("Tables");
  await expect(page.getByText(/Departures|Ready$|timetable|Needs/)).toHaveCount(0);
});
