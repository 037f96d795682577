import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { rigFor, startRig } from "../support/rig.ts";
import { INTAKE_FORM } from "../support/servers.ts";

const button = (id, attributes = "") => `<button id="${id}" ${attributes} onclick="report('${id}')">${id}</button>`;
const slowly = (ms, type, body) => (_request, response) =>
  setTimeout(() => response.writeHead(200, { "Content-Type": type }).end(body), ms);

const pages = {
  "/": INTAKE_FORM,
  "/widgets": `
    <input id="name" value="old" oninput="report(['input', this.value, event.isTrusted])"
      onkeydown="event.key === 'K' && report(['chord', event.ctrlKey])">
    <input id="date" type="date"><div id="rich" contenteditable>old</div>
    <label id="wrapped">Kind <select onchange="report(this.value)"><option>One<option value="2">Two</select></label>
    <div id="combo" role="combobox" onclick="list.hidden = false">Pick</div>
    <ul id="list" role="listbox" hidden onclick="this.inert = true;
      setTimeout(() => { this.hidden = true; this.inert = false }, 300); report(event.target.innerText)">
      <li role="option">Red wine<li role="option">Red</ul>
    <label id="box"><input type="checkbox" checked onchange="report(this.checked)"> Box</label>
    <p id="twice" style="margin-left: 900px" ondblclick="report('double')" onmouseenter="report('hovered')">Twice</p>
    <iframe id="outer" src="/outer" height="200"></iframe><div id="host"></div>
    <script>host.attachShadow({ mode: "open" }).innerHTML = \`${button("shadowed")}\`</script>
    <div style="height: 3000px"></div><p id="far">Far</p>`,
  "/outer": '<iframe id="inner" src="/inner"></iframe>',
  "/inner": `<input id="deep"><button id="go" onclick="parent.parent.report(deep.value)">Go</button>`,
  "/choices": `${button("hidden", "class=a hidden")}${button("shown", "class=a")}
    ${button("b1", "class=b")}${button("b2", "class=b")}
    ${button("off", "disabled")}
    <div style="position: relative">${button("under")}<div style="position: absolute; inset: 0"></div></div>
    <input id="fixed" readonly>`,
  "/late": `${button("late", "disabled")}
    <div id="veil" style="position: fixed; inset: 0" onclick="report('veil')"></div>
    <script>setTimeout(() => late.disabled = false, 200); setTimeout(() => veil.remove(), 500)</script>`,
  "/dodging": `${button("wanted")}${button("wrong", "hidden")}<script>
    addEventListener("pointermove", () => {
      wanted.hidden = true; wrong.hidden = false;
      setTimeout(() => { wanted.hidden = false; wrong.hidden = true }, 200);
    }, { once: true })</script>`,
  "/names": `<div id="names"></div><script>
    for (const name of JSON.parse(new URLSearchParams(location.search).get("all"))) {
      const each = Object.assign(document.createElement("button"), { textContent: name, title: name, id: "n-" + name });
      names.appendChild(each).onclick = () => report(name);
    }</script>`,
  "/fetching": `<body>
    <script>fetch("/slow-data").then(() => document.body.innerHTML = \`${button("loaded")}\`)</script>`,
  "/slow-data": slowly(4_000, "text/plain", ""),
  "/linking": `<a id="link" href="/slow-page">Go</a>${button("loaded").replace("('loaded')", "('old page')")}`,
  "/slow-page": slowly(4_000, "text/html", '<button id="loaded" onclick="document.title = 1">New</button>'),
};

const ids =
  "name date rich wrapped combo box twice outer inner deep go shadowed far off under fixed late wanted loaded link";
const selectors = {
  ...Object.fromEntries(ids.split(" ").map((id) => [id, `#${id}`])),
  FIRST_GOOD: ["#absent", "!!not a selector", ".b", ".a", "#b1"],
  SEVERAL: ".b",
  INVALID: "button[",
  BY_ROLE: 'role=button[name="{name}"]',
  BY_TITLE: "[title='{{ name }}']",
  BY_TEXT: "button:text-is({name})",
  BY_XPATH: 'xpath=//button[@title="{name}"]',
  BY_ID: "#n-{name}",
};
const paths = {
  ...Object.fromEntries(
    Object.keys(pages)
      .slice(1)
      .map((path) => [path.slice(1), path]),
  ),
  names: "/names?all={all}",
  item: "/{id}",
};
const on = (path, ...steps) => ({ steps: [{ goto: `T.${path}` }, ...steps] });
const quickly = { timeout_ms: 200 };

const ACTIONS = {
  everything: on(
    "widgets",
    { fill: "T.name", with: "{{ texts.T.NOTE }}" },
    { press: "Control+Shift+K", in: "T.name" },
    { fill: "T.name", with: "" },
    { fill: "T.date", with: "2031-02-03" },
    { fill: "T.rich", with: "new" },
    { select: "T.wrapped", with: "Two" },
    { select: "T.combo", with: "Red" },
    { select: "T.combo", with: "Red wine" },
    { check: "T.box" },
    { check: "T.box", checked: false },
    { hover: "T.twice" },
    { "double-click": "T.twice" },
    { fill: "T.deep", with: "in a frame", frame: ["T.outer", "T.inner"] },
    { click: "T.go", frame: ["T.outer", "T.inner"] },
    { click: "T.shadowed" },
    { pause: 10 },
    { scroll: "T.far" },
    { expect: "T.rich", text: "new" },
    { expect: "T.late", visible: false },
  ),
  alternatives: on("choices", { click: "T.FIRST_GOOD" }),
  several: on("choices", { click: "T.SEVERAL", ...quickly }),
  disabled: on("choices", { click: "T.off", ...quickly }),
  covered: on("choices", { click: "T.under", ...quickly }),
  readonly: on("choices", { fill: "T.fixed", with: "x", ...quickly }),
  invalid: on("choices", { click: "T.INVALID" }),
  counted: on("choices", { expect: "T.SEVERAL", at_least: 2 }, { expect: "T.SEVERAL", at_most: 1, ...quickly }),
  badkey: on("choices", { press: "Entre" }),
  late: on("late", { click: "T.late" }),
  dodging: on("dodging", { click: "T.wanted" }),
  fetching: on("fetching", { click: "T.loaded" }),
  linking: on("linking", { click: "T.link" }, { click: "T.loaded" }),
  item: { params: { id: {} }, steps: [{ goto: "T.item", values: { id: "{{ params.id }}" } }] },
  names: {
    params: { all: {}, names: { type: "list" } },
    steps: [
      { goto: "T.names", values: { all: "{{ params.all }}" } },
      {
        for_each: "{{ params.names }}",
        as: "name",
        steps: ["ROLE", "TITLE", "TEXT", "XPATH", "ID"].map((by) => ({ click: `T.BY_${by}` })),
      },
    ],
  },
  typed: {
    params: {
      count: { type: "integer", default: 2 },
      on: { type: "boolean" },
      size: { options: ["S", "M"], required: false },
    },
    steps: [
      { goto: "NAVIGATION.HOME" },
      { run: "fill-intake-basic", params: { description: "{{ params.count }} {{ params.on }} {{ params.size }}." } },
    ],
  },
};

describe("steps", () => {
  let rig = null;
  let tab = null;
  beforeAll(async () => {
    const files = Object.fromEntries(Object.entries(ACTIONS).map(([id, file]) => [`actions/${id}.yaml`, file]));
    const strings = {
      selectors: { T: selectors },
      paths: { T: paths },
      texts: { T: { NOTE: "{{ params.x }} stays" } },
    };
    rig = await startRig({ pages, files: { ...files, "strings/test.yaml": strings } });
    ({ tab } = await rig.presenter());
  });
  afterAll(() => rig.close());
  beforeEach(() => void rig.site.reports.splice(0));

  test("every kind works, inside frames and shadow roots too", async () => {
    expect(await rig.press("everything")).toMatchObject({ http: 200 });
    const inputs = [
      ["input", "{{ params.x }} stays", true],
      ["chord", true],
      ["input", "", true],
    ];
    expect(rig.site.reports).toEqual([
      ...inputs,
      "2",
      "Red",
      "Red wine",
      false,
      "hovered",
      "double",
      "in a frame",
      "shadowed",
    ]);
    expect(await tab.evaluate("[date.value, rich.innerText, scrollY > 2000]")).toEqual(["2031-02-03", "new", true]);
  });

  test("the first alternative with one visible match wins", async () => {
    await rig.press("alternatives");
    expect(rig.site.reports).toEqual(["shown"]);
  });

  test.for([
    ["several", "T.SEVERAL matches 2 visible elements"],
    ["disabled", "T.off is disabled"],
    ["covered", "T.under is covered by another element"],
    ["readonly", "T.fixed is read-only"],
    ["invalid", "selectors.T.INVALID is not a valid selector"],
    ["counted", "T.SEVERAL has 2 visible, which is too many"],
    ["badkey", '"Entre" is not a key'],
  ])("%s fails without a guess", async ([action, message]) => {
    expect(await rig.press(action)).toMatchObject({ http: 422, message: expect.stringContaining(message) });
    expect(rig.site.reports).toEqual([]);
  });

  test("a click waits until its element is enabled and uncovered", async () => {
    await rig.press("late");
    expect(rig.site.reports).toEqual(["late"]);
  });

  test("a click lands on its element alone, though another takes its place at the last moment", async () => {
    expect((await rig.press("dodging")).http).toBe(200);
    expect(rig.site.reports).toEqual(["wanted"]);
  });

  test("the search for an element goes on while the page loads, and doesn't settle for the old page", async () => {
    await rig.press("fetching");
    expect((await rig.press("linking")).http).toBe(200);
    expect([rig.site.reports, await tab.evaluate("document.title")]).toEqual([["loaded"], "1"]);
  });

  test("a value stays text in every kind of selector", async () => {
    const names = [
      "plain",
      `a"b'c`,
      "x >> button",
      "back\\slash",
      '"], button, [x="',
      "{{ params.all }} {id} $&",
      "ünï 文",
    ];
    expect((await rig.press("names", { params: { all: JSON.stringify(names), names } })).message).toBeNull();
    expect(rig.site.reports).toEqual(names.flatMap((name) => Array(5).fill(name)));
  });

  test("a value stays one segment of a path, on the tenant", async () => {
    const answer = await rig.press("item", { params: { id: "/elsewhere.example/?a#b" } });
    expect(answer.message).toContain(`${rig.tenantUrl}/%2Felsewhere.example%2F%3Fa%23b answered HTTP 404`);
    expect((await rig.press("item", { params: { id: ".." } })).message).toContain("can't be part of the path");
  });

  test("params are typed, and listed as JSON Schema", async () => {
    await rig.request("/actions/typed/execute?params.on=yes");
    await rig.press("typed", { params: { on: false, count: "7", size: "M" } });
    expect(rig.site.reports).toEqual(["2 true .", "7 false M."]);
    const refused = await rig.press("typed", { params: { count: 1.5, size: "XL" } });
    expect(refused.details.fields).toEqual(["params.count", "params.on", "params.size"]);
    expect((await rig.request("/actions")).body.find(({ id }) => id === "typed")).toMatchObject({
      kind: "browser",
      params: { required: ["on"], properties: { count: { type: "integer", default: 2 }, size: { enum: ["S", "M"] } } },
    });
  });

  test("the natural pace highlights and types, and leaves nothing behind", async () => {
    await tab.goto(`${rig.tenantUrl}/`);
    const snapshot = `[document.documentElement.outerHTML, document.getAnimations().length,
      Reflect.ownKeys(window).map(String).sort()]`;
    await tab.evaluate(`window.seen = { inputs: 0, enters: 0, highlighted: new Set() };
      addEventListener("input", () => seen.inputs++);
      addEventListener("keydown", ({ key }) => key === "Enter" && seen.enters++);
      const note = ({ effect }) => seen.highlighted.add(effect.target.tagName);
      setInterval(() => document.getAnimations().forEach(note), 10)`);
    await rig.press("fill-intake-basic");
    const before = await tab.evaluate(`seen.inputs = 0; ${snapshot}`);
    const description = "Long 👩‍🔧 text\nover lines. ".repeat(200);
    expect((await rig.press("fill-intake-basic", { pace: "natural", params: { description } })).http).toBe(200);
    expect(rig.site.reports.at(-1)).toBe(description);
    expect(await tab.evaluate("[seen.inputs > 5, seen.enters, [...seen.highlighted]]")).toEqual([
      true,
      0,
      ["TEXTAREA", "BUTTON"],
    ]);
    expect(await tab.evaluate(snapshot)).toEqual(before);
  });
});

test("a step file's GraphQL feeds its browser steps, and it inherits from what it runs", async (context) => {
  const approve = `
    description: Open a request and approve it
    category: intake
    params:
      id: { type: string }
    steps:
      - graphql: INTAKE.GET_REQUEST
        variables: { id: '{{ params.id }}' }
        save_as: found
      - goto: APPROVAL.PAGE
        values: { id: '{{ found.intakeRequest.id }}' }
      - fill: APPROVAL.NOTE_FIELD
        with: '{{ texts.APPROVAL.NOTE }}'
      - click: APPROVAL.APPROVE_BUTTON
      - expect: APPROVAL.DONE_BADGE`;
  const test_ = (name) => `[data-test="${name}"]`;
  const files = {
    "actions/approve.yaml": approve,
    "actions/bids.yaml": {
      steps: [
        { run: "create-three-bids-event", save_as: "made" },
        { run: "add-three-suppliers", params: { event_id: "{{ made.event.id }}", suppliers: ["Late"] } },
      ],
    },
    "actions/tidy.yaml": {
      steps: [{ for_each: ["REQ-1002"], steps: [{ run: "delete-draft", params: { id: "{{ item }}" } }] }],
    },
    "strings.yaml": {
      paths: { APPROVAL: { PAGE: "/intake/{id}" } },
      texts: { APPROVAL: { NOTE: "Fine by us" } },
      selectors: {
        APPROVAL: {
          NOTE_FIELD: test_("approval-note"),
          APPROVE_BUTTON: test_("approve"),
          DONE_BADGE: test_("approved"),
        },
      },
    },
  };
  const rig = await rigFor(context, { files, keys: { tidying: { actions: ["tidy"] } } });
  await rig.presenter();
  const { state } = rig.sandbox;
  expect(await rig.press("approve", { params: { id: "REQ-1001" } })).toMatchObject({
    http: 200,
    result: { found: { intakeRequest: { id: "REQ-1001" } } },
  });
  expect(state.effects).toMatchObject([{ operation: "approveRequest", args: { id: "REQ-1001", note: "Fine by us" } }]);
  expect((await rig.press("approve", { params: { id: "REQ-0" } })).message).toContain("was not found");

  const { result } = await rig.press("bids");
  expect(state.events.find(({ id }) => id === result.made.event.id).suppliers).toHaveLength(4);
  expect((await rig.press("tidy")).http).toBe(403);
  expect(await rig.press("tidy", {}, { key: rig.keys.tidying })).toMatchObject({ http: 200, browser_host_id: null });
  expect(state.requests.map(({ id }) => id)).not.toContain("REQ-1002");
});
