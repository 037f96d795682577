/** While another program has the keyboard, a click leaves it there, and does to the page what a real one does. */
import { expect, test } from "vitest";
import { useStage } from "./stage.ts";

const NAMES = ["button", "label", "words", "menu", "editor", "link", "done"];
const CONTROLS = `<button id="button"><b>Go</b></button> <label id="label"><input type="checkbox" id="box"> Agree</label>
<span id="words">Words</span> <button id="menu" onpointerdown="event.preventDefault()">Menu</button>
<div id="editor" contenteditable>Text</div> <a id="link" href="#there">Link</a> <button id="done">Done</button>
<script>
  const seen = [];
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click", "dblclick", "change"]) {
    addEventListener(type, ({ target, detail }) => seen.push([type, target.id, detail, document.activeElement.id].join()));
  }
  done.onclick = () => report([...seen, box.checked, location.hash, editor.textContent]);
</script>`;
const stepsIn = (frame) => [
  ...["BUTTON", "LABEL", "WORDS", "MENU", "EDITOR"].map((name) => ({ click: `T.${name}`, frame })),
  { press: "x" },
  { double_click: "T.BUTTON", frame },
  { click: "T.LINK", frame },
  { click: "T.DONE", frame },
];
const stage = useStage({
  pages: {
    "/controls": CONTROLS,
    "/framed": `<iframe width="700" height="300"></iframe>
      <script>document.querySelector("iframe").src = "//" + location.search.slice(1) + ":" + location.port + "/controls"</script>`,
  },
  files: {
    "strings.yaml": {
      selectors: { T: { FRAME: "iframe", ...Object.fromEntries(NAMES.map((id) => [id.toUpperCase(), `#${id}`])) } },
    },
    "actions/plain.yaml": { steps: stepsIn(undefined) },
    "actions/framed.yaml": { steps: stepsIn("T.FRAME") },
  },
});

test("in the page and in a frame, the app hears the same", { timeout: 120_000 }, async () => {
  const { tab, window } = await stage.presenter();
  const notes = await stage.notes();
  const heardWith = async (keyboard, action, path) => {
    await stage.desktop.activate(window);
    await tab.goto(stage.url("a"));
    await tab.goto(stage.rig.tenantUrl + path);
    await stage.desktop.click(window, 500, 650);
    await stage.desktop.activate(keyboard);
    await tab.waitFor(`document.hasFocus() === ${keyboard === window}`);
    expect(await stage.rig.press(action)).toMatchObject({ http: 200, message: null });
    expect.soft(await stage.desktop.active(), path).toBe(keyboard);
    return stage.heard();
  };
  for (const [action, path] of [
    ["plain", "/controls"],
    ["framed", "/framed?127.0.0.1"],
    ["framed", "/framed?other.localhost"],
  ]) {
    const real = await heardWith(window, action, path);
    expect(real[0].slice(-3)).toEqual([true, "#there", "Textx"]);
    expect.soft(await heardWith(notes, action, path), path).toEqual(real);
  }
});
