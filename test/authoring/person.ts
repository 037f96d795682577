/** A person at a tab, with the browser's own input, and the commands that watch them. */
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFailed, onTestFinished } from "vitest";
import { parse } from "yaml";
import { startGuide } from "../support/guide.ts";
import { until } from "../support/wait.ts";

const CODES = { Enter: 13, Escape: 27, ArrowDown: 40, Tab: 9, Backspace: 8, " ": 32 };

/** `where` is CSS, or CSS and the whole text of one of its matches; or a point. */
export function personAt(tab) {
  const mouse = (type, point, more = {}) => tab.send("Input.dispatchMouseEvent", { type, ...point, ...more });
  const frame = () => tab.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
  /** Once it has stopped moving. */
  const find = async (where) => {
    if (where.x !== undefined) return where;
    const [css, text] = [where].flat();
    const look = () =>
      tab
        .evaluate(`((css, text) => {
          const element = [...document.querySelectorAll(css)].find((each) =>
            each.checkVisibility() && (text === null || each.textContent.trim() === text));
          // A pop-up that is about to slide in stands still, unseen, for some frames.
          const isSliding = document.getAnimations().some(({ effect, playState }) =>
            playState !== "finished" && effect.target !== element && effect.target.contains(element ?? null));
          const boxed = element?.closest("[class*=dropdown]");
          if (isSliding || (boxed && !boxed.checkVisibility({ checkOpacity: true }))) return null;
          element?.scrollIntoViewIfNeeded();
          const box = element?.getBoundingClientRect();
          return box?.width && box.height ? { x: box.x + box.width / 2, y: box.y + box.height / 2 } : null;
        })(${JSON.stringify(css)}, ${JSON.stringify(text ?? null)})`)
        .catch(() => null);
    return until(async () => {
      const [before, , after] = [await look(), await frame().catch(() => {}), await look()];
      return before && JSON.stringify(before) === JSON.stringify(after) && after;
    }, `${where}`);
  };
  const person = {
    find,
    async hover(where) {
      const point = await find(where);
      await mouse("mouseMoved", point);
      return point;
    },
    async click(where, count = 1) {
      const point = await person.hover(where);
      for (let clickCount = 1; clickCount <= count; clickCount++) {
        await mouse("mousePressed", point, { button: "left", buttons: 1, clickCount });
        await mouse("mouseReleased", point, { button: "left", clickCount });
      }
    },
    async press(key, more = {}) {
      const text = key === "Enter" ? "\r" : key.length === 1 && !more.modifiers ? key : undefined;
      const event = {
        key,
        windowsVirtualKeyCode: CODES[key] ?? (/\w/.test(key) ? key.toUpperCase().charCodeAt(0) : 0),
        ...more,
      };
      await tab.send("Input.dispatchKeyEvent", { type: "keyDown", text, ...event });
      await tab.send("Input.dispatchKeyEvent", { type: "keyUp", ...event });
    },
    async type(text) {
      for (const key of text) await person.press(key === "\n" ? "Enter" : key);
    },
    async fill(where, text) {
      await person.click(where);
      await person.press("a", { modifiers: 2, commands: ["selectAll"] });
      await person.type(text);
    },
    async drag(from, to) {
      const [end, start] = [await find(to), await person.hover(from)];
      await mouse("mousePressed", start, { button: "left", buttons: 1, clickCount: 1 });
      for (let step = 1; step <= 20; step++) {
        const along = (axis) => start[axis] + (end[axis] - start[axis]) * Math.min(1, step / 12);
        await mouse("mouseMoved", { x: along("x"), y: along("y") }, { button: "left", buttons: 1 });
        await frame();
      }
      await mouse("mouseReleased", end, { button: "left", clickCount: 1 });
    },
    /** Clicks what opens the chooser, and chooses the file in it. */
    async attach(where, path) {
      await tab.send("Page.setInterceptFileChooserDialog", { enabled: true });
      await person.click(where);
      const { result } = await tab.send("Runtime.evaluate", { expression: "document.querySelector('[type=file]')" });
      await tab.send("DOM.setFileInputFiles", { objectId: result.objectId, files: [path] });
      await tab.send("Page.setInterceptFileChooserDialog", { enabled: false });
    },
    /** Clicks, and answers the browser's own question. */
    async clickAndAnswer(where, accept) {
      await tab.send("Page.enable");
      const clicked = person.click(where);
      await until(() => tab.send("Page.handleJavaScriptDialog", { accept }).catch(() => false));
      await clicked;
    },
  };
  return person;
}

export async function startWatching({ rig, chrome }, args, ready, options = {}) {
  const run = startGuide([...args, "--config", rig.config, "--cdp", chrome.endpoint], options);
  onTestFinished(() => run.stop("SIGKILL"));
  await run.printed(ready);
  return run;
}

/** Records what `work` does from `path`, and gives what was written and printed. */
export async function recorded(stage, id, path, work, flags = []) {
  const { rig, tab } = stage;
  const files = ["actions", "strings"].map((kind) => join(rig.config, kind, `${id}.yaml`));
  // A second try of the test must be able to record it again.
  onTestFailed(() => {
    for (const file of files) rmSync(file, { force: true });
  });
  await tab.goto(rig.tenantUrl + path);
  const run = await startWatching(stage, ["record", id, ...flags], /^Recording/m);
  await work(personAt(tab), run);
  expect({ code: await run.stop(), stderr: run.stderr }).toEqual({ code: 0, stderr: "" });
  const [actions, strings] = files.map((file) => readFileSync(file, "utf8"));
  if (process.env.SHOW) console.log([run.output, actions, strings].join("\n"));
  await rig.redeploy();
  await until(() => rig.isOnline());
  const { steps } = parse(actions);
  const kinds = steps.map((step) => Object.keys(step)[0]);
  return {
    steps,
    kinds,
    selectors: Object.values(parse(strings).selectors)[0],
    text: actions + strings,
    output: run.output,
  };
}

/** A press that must succeed, with no warning. */
export async function replay({ rig }, id) {
  const { message, details } = await rig.press(id);
  expect({ message, details }).toEqual({ message: null, details: null });
}
