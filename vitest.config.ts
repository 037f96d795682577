import { defineConfig } from "vitest/config";

/** Those that wait out real time-outs, or start many browsers. They are kept apart so that `npm test` stays short. */
const LONG = [
  "test/authoring/record*.test.ts",
  "test/e2e/{always-back,awkward-sessions,dev,import-replay,import-third-party}.test.ts",
  "test/e2e/{personas,remote-playbook}.test.ts",
  "test/e2e/{autostart,deploy,guest,networks}.test.ts",
];
/** Long too. They hunt for a press that is doubled or late, which is a fault however rare, so none is tried again. */
const FAULTS = ["test/e2e/{faults,frozen,never-late}.test.ts"];

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{gallery,headed}/**", ...LONG, ...FAULTS],
        },
      },
      { extends: true, test: { name: "long", include: LONG } },
      { extends: true, test: { name: "faults", include: FAULTS, retry: 0 } },
      // Other people's libraries, which have an install of their own.
      { extends: true, test: { name: "gallery", include: ["test/gallery/*.test.ts"] } },
      // Chromium with real windows, under Xvfb.
      { extends: true, test: { name: "headed", include: ["test/headed/*.test.ts"] } },
    ],
    // A shared machine can stall a browser. The report marks each test that needed its second try.
    retry: process.env.CI ? 1 : 0,
    testTimeout: 60_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 15_000, interval: 25 } },
    // Each end-to-end file runs a gateway, an agent and a browser; more than two at once starve a small machine.
    maxWorkers: 2,
  },
});
