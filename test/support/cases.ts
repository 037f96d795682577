/** Runs small step files against pages, and judges each by the page's own state. */
import { afterAll, beforeAll, expect, test } from "vitest";
import { startRig } from "./rig.ts";

const NAMING = "fill click double_click hover select check scroll expect in read upload drag to if scroll_in spotlight";

/** Steps as a case writes them, with selectors and paths in place of their names. */
function named(steps, strings) {
  const name = (kind, value) => {
    const domain = strings[kind].T;
    const key = `N${Object.keys(domain).length}`;
    const known = Object.keys(domain).find((each) => JSON.stringify(domain[each]) === JSON.stringify(value));
    domain[known ?? key] = value;
    return `T.${known ?? key}`;
  };
  const convert = (key, value) => {
    if (key === "steps" || key === "else") return named(value, strings);
    if (key === "frame") return [value].flat().map((each) => name("selectors", each));
    if (key === "goto") return name("paths", value);
    return NAMING.split(" ").includes(key) ? name("selectors", value) : value;
  };
  return steps.map((step) =>
    Object.fromEntries(Object.entries(step).map(([key, value]) => [key, convert(key, value)])),
  );
}

/**
 * A test of each case, at each of its `paces` (both, unless it says). A case has `steps`, and `html` or a `path`. It wants
 * `window.state` to match `state`, and success with no warning, unless it gives part of the message that it `fails` with
 * or `warns` of. `after` is given the answer, the tab and the rig. `options` are the rig's, or a function that gives them.
 */
export function testCases(cases, options = {}) {
  const entries = Object.entries(cases).map(([title, each], index) => ({ title, id: `case-${index}`, ...each }));
  const shared = { rig: null, tab: null, chrome: null, agent: null };
  beforeAll(async () => {
    const { selectors = {}, ...given } = typeof options === "function" ? await options() : options;
    const strings = { selectors: { T: {}, ...selectors }, paths: { T: {} } };
    const files = entries.map(({ id, steps }) => [`actions/${id}.yaml`, { steps: named(steps, strings) }]);
    const pages = entries.flatMap(({ id, html }) =>
      html ? [[`/${id}`, `<script>var state = {}</script>${html}`]] : [],
    );
    shared.rig = await startRig({
      ...given,
      pages: { "/": "Home", ...Object.fromEntries(pages), ...given.pages },
      files: { ...Object.fromEntries(files), "strings.yaml": strings, ...given.files },
    });
    Object.assign(shared, await shared.rig.presenter());
  });
  afterAll(() => shared.rig?.close());

  for (const { title, id, path = `/${id}`, paces = ["instant", "natural"], state, fails, warns, after } of entries) {
    test.for(paces)(`${title} (%s)`, async (pace) => {
      const { rig, tab, chrome } = shared;
      for (const other of await chrome.pages()) if (other.id !== tab.id) await chrome.tab(other.id).close();
      await tab.goto(rig.tenantUrl + path);
      await tab.waitFor("window.state !== undefined");
      const answer = await rig.press(id, { pace });
      expect({ message: answer.message, warnings: answer.details?.warnings }).toEqual({
        message: fails ? expect.stringContaining(fails) : null,
        warnings: warns ? [expect.stringContaining(warns)] : undefined,
      });
      if (state) await expect.poll(() => tab.evaluate("window.state"), { timeout: 2_000 }).toMatchObject(state);
      await after?.({ answer, ...shared });
    });
  }
  return shared;
}

/** For a case that the pace plays no part in. */
export const ONCE = { paces: ["instant"] };
