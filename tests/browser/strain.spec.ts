import { readFileSync } from "node:fs";
import { expect, test } from "./support";

/** Three instances of one shape, whose costs lie in ranges that cannot be confused. */
const SCALES = [1, 100, 10_000];
const staged = JSON.parse(readFileSync("examples/staged-7.json", "utf8"));
const texts = SCALES.map((scale) => {
  const scaled = (record) => ({
    ...record,
    cost: Object.fromEntries(Object.entries(record.cost).map(([task, cost]) => [task, cost * scale])),
  });
  return JSON.stringify({
    ...staged,
    name: `×${scale}`,
    nodes: staged.nodes.map(scaled),
    edges: staged.edges.map(scaled),
  });
});

/** Runs in the page: acts at random, and checks the figures against the title whenever anything on it changes. */
async function storm([texts, seed]) {
  const draw = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  const named = (selector, name) =>
    [...document.querySelectorAll(selector)].find((each) => (each.ariaLabel ?? each.textContent) === name);
  const [faults, seen] = [[], new Set()];
  const check = () => {
    const scale = Number(document.querySelector(".title strong").textContent.slice(1));
    for (const name of scale ? ["Best cost", "Optimum", "At list prices"] : []) {
      const shown = named(".figure label", name)?.control.textContent.replaceAll(",", "");
      if (!/^[\d.]+$/.test(shown)) continue;
      seen.add(`${name} ${scale}`);
      if (shown / scale < 100 || shown / scale > 1000) faults.push(`${name} ${shown} on ×${scale}`);
    }
  };
  new MutationObserver(check).observe(document.body, { subtree: true, childList: true, characterData: true });
  const open = () => {
    const [input, files] = [document.querySelector("input[type=file]"), new DataTransfer()];
    files.items.add(new File([texts[draw(texts.length)]], "x.json"));
    input.files = files.files;
    input.dispatchEvent(new Event("change"));
  };
  const buttons = [
    "Play",
    "Play",
    "Pause",
    "Step",
    "Step",
    "Reset",
    "Undo",
    "Redo",
    "Run",
    "Run",
    "Edit",
    "Add a task",
    "Remove T4",
    "Discounts",
    "Learn",
    "ACO against DACO",
    "End the race",
    "Follow one ant",
  ];
  for (let action = 0; action < 400 || seen.size < 6; action++) {
    if (draw(7) === 0) open();
    else named("button", buttons[draw(buttons.length)])?.click();
    // A slow machine gets longer pauses, until enough answers have come for the check to mean something.
    await new Promise((wake) => setTimeout(wake, [0, 0, 3, 15, 70][draw(5)] * (action < 400 ? 1 : 10)));
  }
  return faults;
}

test("rapid play, edit, reset and open never show one instance's result on another", async ({ app, page }) => {
  expect(await page.evaluate(storm, [texts, 2013])).toEqual([]);
  await app.tab("Run");
  await app.open("examples/staged-15.json");
  await app.playToTheEnd();
  await expect(app.figure("Optimum")).toHaveText("249.5");
  await expect(app.alert()).toHaveCount(0);
});

test("the built page forbids inline script and other hosts, and works under a sub-path", async ({
  app,
  page,
  context,
}) => {
  const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/'unsafe-|https?:|\*/);
  await context.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    return pathname.startsWith("/course/ants/")
      ? route.fulfill({ path: `dist/${pathname.slice(13) || "index.html"}` })
      : route.abort();
  });
  await app.visit("./course/ants/");
  await expect(app.figure("Optimum")).toHaveText("1,500");
});
