import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import axe from "axe-core";

export { expect };

export const reference = process.env.ANTLANE_REFERENCE_DIR;

export function native(...args) {
  const binary = join(process.env.CARGO_TARGET_DIR ?? "target", "debug", "antlane");
  return JSON.parse(execFileSync(binary, [...args, "--json"], { encoding: "utf8" }));
}

/** What axe finds serious or critical. */
export async function accessFaults(page) {
  if (!(await page.evaluate(() => "axe" in globalThis))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
  const grave = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return grave.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

export class App {
  constructor(readonly page) {}

  button = (name) => this.page.getByRole("button", { name, exact: true });
  field = (name) => this.page.getByLabel(name, { exact: true });
  figure = (name) => this.page.getByRole("status", { name, exact: true });
  click = (name) => this.button(name).click();
  tab = (name) => this.page.getByRole("tab", { name }).click();
  unfold = (name) => this.page.locator("summary").getByText(name, { exact: true }).click();
  title = () => this.page.locator(".title strong");
  alert = () => this.page.getByRole("alert");
  /** The canvas, once what was asked for so far is on it. */
  drawing = () =>
    this.page
      .locator("canvas")
      .first()
      .evaluate(async (canvas) => {
        for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
        return canvas.toDataURL();
      });

  async visit(address = "./") {
    await this.page.goto(address);
    await this.page.locator(".app").waitFor();
    return this;
  }

  async type(name, value) {
    await this.field(name).fill(String(value));
    await this.field(name).press("Enter");
    await this.field(name).blur();
  }

  choose(name, content) {
    // From disk, since a large buffer is slow to send to the browser.
    const path = base.info().outputPath(name);
    writeFileSync(path, content);
    return this.field("Open file").setInputFiles(path);
  }

  async open(path, title = path.match(/([^/\\]+)\.json$/)[1]) {
    await this.field("Open file").setInputFiles(path);
    await expect(this.title()).toHaveText(title);
  }

  /** Opens a file and gives it the paper's settings for a network of its size. */
  async openUnfitted(path) {
    await this.open(path);
    const { length } = JSON.parse(readFileSync(path, "utf8")).nodes;
    await this.click(`${length < 11 ? 7 : length < 23 ? 15 : 30} nodes`);
    await expect(this.page.locator(".eta-line")).toContainText("Not fitted.");
  }

  /** Answers each question of an import with its first reply. Returns how many there were. */
  async takeFirstReplies() {
    const [reply, status] = [this.page.locator(".question button").first(), this.page.locator(".dialog .spacer")];
    for (let clicks = 0; ; clicks++) {
      await expect(status).not.toHaveText("Reading…");
      if (!(await reply.isVisible())) return clicks;
      await reply.click();
    }
  }

  async openFortnight() {
    await this.field("Open file").setInputFiles(`${reference}/workbooks/fortnight.xlsx`);
    expect(await this.takeFirstReplies()).toBeLessThanOrEqual(8);
    await expect(this.page.getByText("60 of 60 match what you paid.")).toBeVisible();
    await this.click("Import");
    await expect(this.figure("Today")).toHaveText("28,314.92");
    await this.field("Every carrier pools loads").click();
    await this.click("Leave daily");
    await expect(this.figure("Proposed")).toHaveText("23,315.13");
  }

  async playToTheEnd() {
    await this.field("Speed").press("End");
    await this.click("Play");
    await expect(this.page.getByText("Finished")).toBeVisible();
  }

  /** A point of the canvas, given as shares of its width and height. */
  async at(across, down) {
    const { x, y, width, height } = await this.page.locator("canvas").first().boundingBox();
    return [x + across * width, y + down * height];
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 6 });
    await this.page.mouse.up();
  }

  /** Picks an item of one of the header's menus. */
  async menu(name, item) {
    await this.click(name);
    await this.page.locator(".menu-item", { hasText: item }).first().click();
  }

  async savedInstance() {
    return JSON.parse(readFileSync(await this.download(() => this.menu("Save", "Save as JSON")), "utf8"));
  }

  async shareLink() {
    await this.menu("Save", "Share a link");
    const link = await this.field("Link").inputValue();
    await this.click("Close");
    return link;
  }

  saved = () => expect(this.page.locator(".title")).toHaveAttribute("data-storage", "saved");
  size = () => this.page.locator(".title small");

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return download.path();
  }
}

/** Runs in the page: holds up frames and workers at random, as a busy machine does. */
function lag(most) {
  const [request, cancel, post] = [requestAnimationFrame, cancelAnimationFrame, Worker.prototype.postMessage];
  const frames = new Map();
  let [serial, posts] = [0, Promise.resolve()];
  const pause = () => new Promise((wake) => setTimeout(wake, most * Math.random() ** 3));
  let held = Promise.resolve();
  globalThis.requestAnimationFrame = (draw) => {
    const id = ++serial;
    if (frames.size === 0) held = pause();
    frames.set(id, 0);
    held.then(
      () =>
        frames.has(id) &&
        frames.set(
          id,
          request((time) => frames.delete(id) && draw(time)),
        ),
    );
    return id;
  };
  globalThis.cancelAnimationFrame = (id) => {
    cancel(frames.get(id) ?? 0);
    frames.delete(id);
  };
  Worker.prototype.postMessage = function (...message) {
    posts = posts.then(pause).then(() => post.apply(this, message));
  };
}

/** Fails any test in which the page throws, breaks its content policy, or asks for anything but its own files. */
export const test = base.extend({
  app: async ({ page, baseURL }, use) => {
    const faults = [];
    if (process.env.ANTLANE_TEST_LAG) await page.context().addInitScript(lag, Number(process.env.ANTLANE_TEST_LAG));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^https?:/.test(request.url()) && !request.url().startsWith(baseURL) && faults.push(request.url()),
    );
    await use(await new App(page).visit("./#example=three-loads"));
    expect(faults).toEqual([]);
  },
});
