import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { binary } from "./support";

const reference = process.env.ANTLANE_REFERENCE_DIR;

test.skipIf(!reference)("programs written against the first release give the same answers", () => {
  const env = { ...process.env, ANTLANE: binary };
  const { stdout, status } = spawnSync(process.execPath, [join(reference, "released/check.mjs")], {
    env,
    encoding: "utf8",
  });
  expect(stdout).toMatch(/^\d+ passed, 0 failed$/m);
  expect(status).toBe(0);
});
