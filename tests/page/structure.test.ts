import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { computed, Signal } from "@preact/signals";
import { expect, test, vi } from "vitest";
import { tool } from "../../scripts/shell.mjs";

const started = vi.hoisted(() => []);
vi.mock("@preact/signals", async (original) => ({ ...(await original()), effect: (run) => started.push(run) }));

const NOT_MODULES = /main\.tsx|worker\.ts|assets\.inline\.ts|\.d\.ts/;

test("with no browser at all, every file can be imported, starts nothing, and exports no signal that can be written", async () => {
  const modules = Object.entries(import.meta.glob("../../www/**/*.{ts,tsx}")).filter(
    ([path]) => !NOT_MODULES.test(path),
  );
  const derived = Object.getPrototypeOf(computed(() => 0));
  const isWritable = (value) => value instanceof Signal && Object.getPrototypeOf(value) !== derived;
  const writable = [];
  for (const [path, load] of modules)
    for (const [name, value] of Object.entries(await load())) if (isWritable(value)) writable.push(`${path} ${name}`);
  expect(modules.length).toBeGreaterThan(100);
  expect({ started, writable }).toEqual({ started: [], writable: [] });
});

test("the linter refuses an import against the grain, a circle and a stray effect", () => {
  const folder = mkdtempSync(join(tmpdir(), "antlane-"));
  for (const path of ["www", "scripts", "biome.json", "package.json", ".gitignore"])
    cpSync(path, join(folder, path), { recursive: true });
  const faults = {
    "www/drawing/up.ts": 'export type { Work } from "../state/work/workspace";',
    "www/tabs/run/across.ts": 'export { follow } from "../learn/follow";',
    "www/tabs/edit/grid/across.ts": 'export { follow } from "../../learn/follow";',
    "www/tabs/run/out.ts": 'export { App } from "../../shell/App";',
    "www/lib/egg.ts": 'import type { Hen } from "./hen";\nexport type Egg = Hen[];',
    "www/lib/hen.ts": 'import type { Egg } from "./egg";\nexport type Hen = Egg[];',
    "www/state/eager.ts": 'import { effect } from "@preact/signals";\neffect(() => {});',
  };
  for (const [path, text] of Object.entries(faults)) writeFileSync(join(folder, path), text);
  const [node, ...biome] = tool("@biomejs/biome", "biome");
  const { stdout } = spawnSync(node, [...biome, "lint", "--reporter=github", "www"], { cwd: folder, encoding: "utf8" });
  rmSync(folder, { recursive: true });
  const blamed = [...stdout.matchAll(/^::error.*?file=[^,]*(www[^,]*)/gm)].map(([, path]) =>
    path.replaceAll("\\", "/"),
  );
  expect(new Set(blamed)).toEqual(new Set(Object.keys(faults)));
});
