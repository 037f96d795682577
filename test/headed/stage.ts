/** What the headed tests share: a desktop and a rig for each file, and a Chrome and an agent for each test. */
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { findBrowser } from "../../agent/browser/find-browser.ts";
import { startChrome } from "../support/chrome.ts";
import { tempFolder, writeFiles } from "../support/files.ts";
import { startRig } from "../support/rig.ts";
import { freePort } from "../support/servers.ts";
import { until } from "../support/wait.ts";
import { startDesktop } from "./desktop.ts";

const LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE *.localhost";
/** `--test-type` hides the bar that warns of flags, which would move the page. */
const FLAGS = [LOOPBACK_ONLY, "--test-type", "--password-store=basic", "--disable-gpu"];

/** The intake form, named by its query: `/?a` has the title "tab a", and its Next reports "a: the text". */
export const NAMED_FORM = `<textarea data-test="intake-description"></textarea>
<button data-test="intake-next" onclick="report(own + ': ' + document.querySelector('textarea').value)">Next</button>
<script>const own = location.search.slice(1); document.title = "tab " + own</script>`;

/** As fill-intake-basic, with no click. */
const BY_KEYS = {
  params: { description: { type: "string" } },
  steps: [
    { fill: "INTAKE.DESCRIPTION_FIELD", with: "{{ params.description }}" },
    { press: "Enter", in: "INTAKE.NEXT_BUTTON" },
  ],
};

export function useStage(options = {}) {
  const stage = {
    desktop: null,
    rig: null,
    url: (name) => `${stage.rig.tenantUrl}/?${name}`,
    window: (name) => stage.desktop.window(`^tab ${name} `),
    fill: (description, more = {}) => stage.rig.press("fill-intake-basic", { params: { description }, ...more }),
    fillByKeys: (description) => stage.rig.press("by-keys", { params: { description } }),
    /** What the tenant's server has heard since it was last asked. */
    heard: () => stage.rig.site.reports.splice(0),

    async chrome(url, profileFiles = {}) {
      const profile = tempFolder(onTestFinished, profileFiles);
      const chrome = await startChrome(profile, url, {
        headless: false,
        extraArguments: FLAGS,
      });
      onTestFinished(chrome.quit);
      stage.heard();
      return chrome;
    },

    /** Starts Chrome as a person would, or opens tabs in the one that has this profile. */
    async open(profile, ...urls) {
      const flags = [...FLAGS, `--user-data-dir=${profile}`, "--no-first-run", "--no-sandbox"];
      const started = await stage.desktop.start((await findBrowser(process.env)).path, [...flags, ...urls]);
      onTestFinished(started.stop);
      return started;
    },

    /** A Chrome with chrome://inspect/#remote-debugging turned on, and an everyday profile under `env.HOME`. */
    async chromeWithSwitch(...urls) {
      const [home, port] = [tempFolder(onTestFinished), await freePort()];
      const profile = writeFiles(join(home, ".config", "chromium"), {
        "Local State": JSON.stringify({ devtools: { remote_debugging: { "user-enabled": true } } }),
        DevToolsActivePort: `${port}\n/devtools/browser`,
      });
      await stage.open(profile, ...urls);
      stage.heard();
      return { cdp: `http://127.0.0.1:${port}`, env: { HOME: home, XDG_CONFIG_HOME: "" } };
    },

    /** The environment in which `--launch` starts a Chrome that stays on loopback. */
    async launchEnv() {
      const script = `#!/bin/sh\nexec "${(await findBrowser(process.env)).path}" ${FLAGS.map((flag) => `'${flag}'`).join(" ")} "$@"\n`;
      const path = join(tempFolder(onTestFinished, { chrome: script }), "chrome");
      chmodSync(path, 0o755);
      return { RAINDROP_DEMO_BROWSER_PATH: path };
    },

    /** Waits for Chrome's question, which dims the page behind it, and answers. */
    async answerPrompt(window, answer) {
      const isAsking = async () => (await stage.desktop.inked(window, 20, 500, 100, 100)) > 0.9;
      await until(isAsking, "Chrome to ask");
      // Chrome ignores an answer in the first moments, and the focus starts on Cancel.
      if (answer === "Allow") await stage.desktop.xdotool("key", "Tab");
      await until(async () => {
        await stage.desktop.xdotool("key", "space", "sleep", 0.3);
        return !(await isAsking());
      }, "the question to go");
    },

    async agent(agentOptions) {
      const agent = await stage.rig.agent(agentOptions);
      onTestFinished(() => agent.stop());
      return agent;
    },

    /** The usual set-up: one window on tab a, which has the keyboard, and an agent. */
    async presenter(profileFiles = {}) {
      const chrome = await stage.chrome(stage.url("a"), profileFiles);
      const window = await stage.window("a");
      await stage.desktop.place(window, 0, 0, 1000, 700);
      await stage.agent({ cdp: chrome.endpoint });
      return { chrome, tab: chrome.first, window };
    },

    /** Another program, which has the keyboard. */
    async notes() {
      const { window, stop } = await stage.desktop.notes();
      onTestFinished(stop);
      await stage.desktop.activate(window);
      return window;
    },
  };
  beforeAll(async () => {
    stage.desktop = await startDesktop();
    const [pages, files] = [
      { "/": NAMED_FORM, ...options.pages },
      { "actions/by-keys.yaml": BY_KEYS, ...options.files },
    ];
    stage.rig = await startRig({ ...options, pages, files });
  });
  afterAll(async () => {
    await stage.rig?.close();
    await stage.desktop?.close();
  });
  return stage;
}
