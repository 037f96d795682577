/** Records real input on component kits, and judges each replay by the app's own state. */
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { recorded, replay } from "../authoring/person.ts";
import { writeFiles } from "../support/files.ts";
import { startRig } from "../support/rig.ts";
import { galleryPages } from "./gallery.ts";

const server = { rows: [], delayMs: 0 };
const stage = {};
beforeAll(async () => {
  const pages = await galleryPages(
    ["orders", "mui", "antd", "radix", "grid", "moving", "editors", "react-select", "add-ons"],
    ["moving"],
  );
  const rows = (_request, response) => setTimeout(() => response.end(JSON.stringify(server.rows)), server.delayMs);
  stage.rig = await startRig({ pages: { ...pages, "/": "Home", "/rows": rows } });
  Object.assign(stage, await stage.rig.presenter());
  writeFiles(stage.rig.folder, { "quote.txt": "A quote" });
});
afterAll(() => stage.rig?.close());

const state = () => stage.tab.evaluate("window.state");
const option = (label) => ["[role=option], .ant-select-item-option", label];

/** The person's work and the press must each leave the app in this state. */
async function prove(id, path, wanted, work, between = () => {}) {
  const recording = await recorded(stage, id, path, async (person) => {
    await work(person);
    await expect.poll(state, { timeout: 5_000 }).toMatchObject(wanted);
  });
  expect(recording.text).not.toMatch(/css-|_r_|:r\d|radix-|rc_select|position|Left out/);
  between();
  await stage.tab.goto(stage.rig.tenantUrl);
  await replay(stage, id);
  await expect.poll(state).toMatchObject(wanted);
  return recording;
}

test.for([
  ["mui-row", "/orders", "approved", ["Toner"], [["li:nth-child(2) button"], ["[role=dialog] button"]]],
  [
    "ant-row",
    "/orders?ant",
    "done",
    ["deleted Toner"],
    [
      ["[data-row-key=Toner] button", "Delete"],
      ["button", "OK"],
    ],
  ],
  ["ant-menu", "/orders?ant", "done", ["held Toner"], [["[data-row-key=Toner] button", "More"], ["[role=menuitem]"]]],
])(
  "%s: the row is the same after the list has changed, and none once it has gone",
  async ([id, path, key, value, uses]) => {
    Object.assign(server, { rows: ["Paper", "Toner"], delayMs: 0 });
    const work = async (person) => {
      await person[id === "ant-menu" ? "hover" : "click"](uses[0]);
      await person.click(uses[1]);
    };
    const change = () => Object.assign(server, { rows: ["Ink", "Toner returns", "Paper", "Toner"], delayMs: 800 });
    const { kinds } = await prove(id, path, { [key]: value }, work, change);
    expect(kinds.at(-1)).toBe("expect");
    Object.assign(server, { rows: ["Ink", "Toner returns"], delayMs: 0 });
    expect((await stage.rig.press(id)).message).toMatch(/_BUTTON was not found/);
    expect((await state())[key]).toEqual([]);
  },
);

test("MUI's fields", async () => {
  const wanted = { team: "Legal", teams: ["Legal", "IT"], tags: ["Legal", "Finance"], vendor: "Acme", urgent: true };
  const { kinds } = await prove(
    "mui",
    "/mui",
    { ...wanted, saved: { title: "Belts", due: "2027-03-31" } },
    async (person) => {
      await person.fill("[data-testid=title] input", "Belts");
      await person.click("[data-testid=team] [role=combobox]");
      await person.click(option("Legal"));
      await stage.tab.waitFor("!document.querySelector('[role=listbox]')");
      await person.click("[data-testid=teams]");
      await person.click(option("IT"));
      await person.press("Escape");
      await stage.tab.waitFor("!document.querySelector('[role=listbox]')");
      await person.click("[data-testid=tags] input");
      await person.click(option("Finance"));
      await person.fill("#vendor", "acm");
      await person.click(option("Acme"));
      await person.click("[role=spinbutton]");
      await person.type("03312027");
      await person.click(["span", "Urgent"]);
      await person.click(["button", "Save"]);
    },
  );
  expect(kinds.join(" ")).toBe("goto fill select select select select fill check click");
});

test("a list that is drawn inside its box, and a mask that takes the keys itself", async () => {
  const { kinds } = await prove(
    "add-ons",
    "/add-ons",
    { team: "Legal", owners: ["IT"], amount: 1200 },
    async (person) => {
      await person.click("#team [role=combobox]");
      await person.click(["#team .choices__list--dropdown [role=option]", "Legal"]);
      await person.fill("#amount", "1200");
      await person.click(["button", "Save"]);
      await person.click("#owners [role=combobox]");
      await person.click(["#owners .choices__list--dropdown [role=option]", "IT"]);
    },
  );
  expect(kinds.join(" ")).toBe("goto select fill click select");
});

test("Ant's fields", async () => {
  const wanted = { saved: { team: 3, amount: 12, sealed: true, due: "2027-01-15" }, files: [["quote.txt", 7]] };
  const { kinds } = await prove("antd", "/antd", wanted, async (person) => {
    await person.click("#team");
    await person.click(option("Legal"));
    await stage.tab.waitFor(
      "![...document.querySelectorAll('.ant-select-dropdown')].some((it) => it.checkVisibility())",
    );
    await person.fill("#amount", "12");
    await person.click(["span", "Sealed"]);
    await person.attach(["button", "Attach"], join(stage.rig.folder, "quote.txt"));
    await person.click("#due");
    // The calendar lines itself up with its field once it has slid in.
    await stage.tab.waitFor(`(() => {
      const [field, calendar] = ["#due", ".ant-picker-dropdown"].map((css) => document.querySelector(css));
      if (!calendar || /ant-slide/.test(calendar.className)) return false;
      const [a, b] = [field, calendar].map((each) => each.getBoundingClientRect());
      return Math.min(Math.abs(a.top - b.bottom), Math.abs(b.top - a.bottom)) < 16;
    })()`);
    await person.click("[title='2027-01-15']");
    await stage.tab.waitFor(
      "![...document.querySelectorAll('.ant-picker-dropdown')].some((it) => it.checkVisibility())",
    );
    await person.click(["button", "Save"]);
  });
  expect(kinds.slice(0, 5).join(" ")).toBe("goto select fill check upload");
});

test("Radix's, which act as the mouse goes down", async () => {
  await prove("radix", "/radix", { team: "Legal", sealed: true, action: "approve" }, async (person) => {
    await person.click("#team");
    await person.click(option("Legal"));
    await person.click("#sealed");
    await person.click(["button", "Actions"]);
    await person.click("[role=menuitem]");
  });
});

test("masks and editors", async () => {
  const wanted = { amount: "1234.5", rich: "One\nTwo\n", code: "new line" };
  await prove("editors", "/editors", wanted, async (person) => {
    await person.fill("#amount", "1234.5");
    await person.fill(".ql-editor", "One\nTwo");
    await person.fill(".cm-line", "new line");
  });
});

test("react-select, by mouse and by keys", async () => {
  await prove("pickers", "/react-select", { team: ["Legal"], vendor: ["Globex"] }, async (person) => {
    await person.click("#team");
    await person.click(option("Legal"));
    await person.click("#vendor");
    await person.type("glo");
    await person.find(option("Globex"));
    await person.press("Enter");
  });
});

test("a row of AG Grid that isn't drawn until it is scrolled to", async () => {
  await prove("grid", "/grid", { edited: { name: "Supplier 120", amount: 25 } }, async (person) => {
    await person.find("[row-index='1']");
    await stage.tab.evaluate(
      "[...document.querySelectorAll('#grid *')].find((it) => it.scrollHeight > 9000 && /auto|scroll/.test(getComputedStyle(it).overflowY)).scrollTop = 4850",
    );
    await person.click("[row-index='119'] [col-id=amount]", 2);
    await person.fill(".ag-cell-editor input", "25");
    await person.press("Enter");
  });
});

test("drags, under a strict CSP", async () => {
  const wanted = { column: "awarded", pointer: ["IT", "Legal ops", "Finance", "Legal"] };
  const { kinds } = await prove("moving", "/moving", wanted, async (person) => {
    await person.drag("#card", "#awarded");
    await person.drag("#pointer [title=Finance]", "#pointer [title='Legal ops']");
  });
  expect(kinds.filter((kind) => kind !== "expect")).toEqual(["goto", "drag", "drag"]);
});
