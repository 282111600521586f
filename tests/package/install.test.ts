import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { findChromium } from "../../scripts/browsers.mjs";
import { npm, tool } from "../../scripts/shell.mjs";

const project = mkdtempSync(join(tmpdir(), "antlane-"));
const run = ([program, ...args], cwd = project) => execFileSync(program, args, { cwd, encoding: "utf8" });

const PROGRAM = `
import init, { Solver } from "antlane";
import instance from "./instance.js";
await init();
const solver = new Solver(instance, { algorithm: "exact" });
while (!solver.done) solver.step();
const { cost } = solver.result();
console.log("cost " + cost?.toFixed(1));
`;

beforeAll(() => {
  run([...npm(), "pack", "--silent", "--pack-destination", project], ".");
  writeFileSync(join(project, "package.json"), '{"type": "module"}');
  run([
    ...npm(),
    "install",
    "--prefer-offline",
    "--no-audit",
    "--no-fund",
    `./${readdirSync(project).find((name) => name.endsWith(".tgz"))}`,
  ]);
  writeFileSync(join(project, "instance.js"), `export default ${readFileSync("examples/staged-7.json", "utf8")}`);
  for (const name of ["main.js", "typed.ts"]) writeFileSync(join(project, name), PROGRAM);
  writeFileSync(join(project, "index.html"), '<script type="module" src="./main.js"></script>');
}, 300_000);

afterAll(() => rmSync(project, { recursive: true }));

test("it imports in Node, tables too", () => {
  expect(run([process.execPath, "main.js"])).toBe("cost 187.0\n");
  const tables =
    'import init, { writeCsv } from "antlane/tables"; await init(); console.log(new TextDecoder().decode(writeCsv([[1.5]])).trim())';
  expect(run([process.execPath, "--input-type=module", "-e", tables])).toBe("1.5\n");
});

test("it has types, which catch a wrong option", () => {
  const check = () =>
    run([
      ...tool("typescript", "tsc"),
      "--strict",
      "--noEmit",
      "--allowJs",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "typed.ts",
    ]);
  expect(check()).toBe("");
  writeFileSync(join(project, "typed.ts"), PROGRAM.replace('"exact"', '"bees"'));
  expect(check).toThrow();
});

test("it imports in a Vite project, served for development and built", async () => {
  const config = {
    root: project,
    configFile: false,
    logLevel: "error",
    server: { host: "127.0.0.1" },
    preview: { host: "127.0.0.1", port: 0 },
  };
  const browser = await chromium.launch({ executablePath: await findChromium() });
  await build(config);
  for (const server of [await (await createServer(config)).listen(), await preview(config)]) {
    const page = await browser.newPage();
    await Promise.all([
      page.waitForEvent("console", (message) => message.text() === "cost 187.0"),
      page.goto(server.resolvedUrls.local[0]),
    ]);
    await page.close();
    await server.close();
  }
  await browser.close();
  expect(readdirSync(join(project, "dist/assets")).filter((name) => name.endsWith(".wasm"))).toHaveLength(1);
});

test("npx antlane serves the page on loopback", async () => {
  const [program, ...args] = [...npm(), "exec", "--no", "--", "antlane", "--port", "0"];
  const server = spawn(program, args, { cwd: project, detached: process.platform !== "win32" });
  try {
    const [address] = await new Promise((found) =>
      server.stdout.on("data", (text) => /http:/.test(text) && found(String(text).match(/http:\S+/))),
    );
    expect(address).toContain("127.0.0.1");
    expect(await (await fetch(address)).text()).toContain("<title>Antlane</title>");
  } finally {
    if (process.platform === "win32") execFileSync("taskkill", ["/t", "/f", "/pid", String(server.pid)]);
    else process.kill(-server.pid);
  }
});
