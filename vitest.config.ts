import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 15_000, interval: 25 } },
    // Each end-to-end file runs a gateway, an agent and a browser; more than two at once starve a small machine.
    maxWorkers: 2,
  },
});
