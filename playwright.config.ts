import { defineConfig } from "@playwright/test";

const port = Number(process.env.ANTLANE_TEST_PORT ?? 4317);

export default defineConfig({
  testDir: "tests/browser",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1280, height: 720 },
    // With no GPU, a swarm that never rests takes a core from the tests. Those about motion turn it on.
    contextOptions: { reducedMotion: "reduce" },
    actionTimeout: 20_000,
    launchOptions: { executablePath: process.env.ANTLANE_CHROMIUM },
  },
  webServer: { command: `node scripts/cli.mjs --port ${port}`, port },
});
