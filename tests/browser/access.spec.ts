import { accessFaults, expect, test } from "./support";

for (const colorScheme of ["light", "dark"]) {
  test.describe(`in the ${colorScheme} theme`, () => {
    test.use({ colorScheme, reducedMotion: "reduce" });
    test("no tab has a serious or critical fault", async ({ app, page }) => {
      const audit = async (where) => {
        await expect(page.locator(".stale, progress")).toHaveCount(0);
        // Figures are dimmed while they are worked out again, which may begin after that check.
        await expect.poll(() => accessFaults(page), where).toEqual([]);
      };
      await app.playToTheEnd();
      await app.unfold("More settings");
      await audit("Run");
      await app.tab("Learn");
      await app.click("Race any two…");
      await audit("Race");
      await app.click("Follow one ant");
      await app.click("Next");
      await audit("Follow");
      await app.tab("Edit");
      await page.locator(".list-item").first().click();
      await app.click("Tables");
      await page.getByRole("gridcell", { name: "e3", exact: true }).click();
      await audit("Edit");
      await app.tab("Discounts");
      for (const part of ["Your own plan", "Take it away"]) await app.unfold(part);
      for (const report of ["What to change", "Cost at every rate", "The bill", "Where to negotiate", "What if"]) {
        await app.click(report);
        await audit(report);
      }
      await app.click("Try it");
      await audit("Discounts");
      await app.tab("Compare");
      await app.click("Run the experiment");
      await expect(app.button("Table as CSV")).toBeVisible();
      await audit("Compare");
      await app.visit("./#lesson=daco");
      await expect(app.button("Find out")).toBeVisible();
      await audit("Lesson");
      await app.field("Open file").setInputFiles("tests/samples/tables-v1.xlsx");
      await expect(app.button("Import")).toBeEnabled();
      await audit("Import");
    });
  });
}
