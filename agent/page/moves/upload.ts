/** Gives files to an input, to the chooser that a button opens, or to a drop zone. No system dialog shows. */
import { statSync } from "node:fs";
import { extname } from "node:path";
import { getMimeType } from "hono/utils/mime";
import type { FileChooser, JSHandle } from "playwright-core";
import type { LocalFile, Target } from "../../../actions/page.ts";
import { ActionError } from "../../../core/errors.ts";
import { LIMITS } from "../../../core/limits.ts";
import { poll } from "../../../core/timing.ts";
import type { Held } from "../doc.ts";
import type { Offered } from "../in-page/files.ts";
import { KIT_KEY } from "../in-page/names.ts";
import type { Scene } from "../scene.ts";
import { find } from "../search.ts";
import { inWindow } from "./drag.ts";
import { CHANGING, clickOn } from "./mouse.ts";
import { pointOut } from "./point-out.ts";
import { hasLanded, send } from "./send.ts";

const SHOWING_MS = 500;
const COPY = 1;
/** Neither taken nor refused: another way may do. */
const UNTAKEN = Symbol("untaken");
type Attempt = Promise<true | string | typeof UNTAKEN>;

interface Upload extends Held {
  scene: Scene;
  name: string;
  files: LocalFile[];
}

export async function upload(scene: Scene, target: Target, files: LocalFile[]): Promise<void> {
  const { name } = target;
  const question = { hidden: "file inputs" } as const;
  await scene.settle();
  await pointOut(scene, target, question);
  const attach = async ({ doc, ref }: Held): Promise<true | string> => {
    const way = (await doc.call("fileWay", ref)) ?? CHANGING;
    if (typeof way === "string") return way;
    const job: Upload = { scene, doc, ref, name, files };
    if (way.input !== undefined) return intoInput(job, await doc.handleOf(way.input));
    const onElement = (): Attempt => byDrop(job, "element");
    // Many pages take a drop only to stop Chrome from opening the file.
    const onPage = async (): Attempt => ((await byDrop(job, "page")) === true && (await isNamed(job))) || UNTAKEN;
    const chosen = (): Attempt => byChooser(job);
    for (const attempt of way.isButton ? [chosen, onElement] : [onElement, chosen, onPage]) {
      const outcome = await attempt();
      if (outcome !== UNTAKEN) return outcome;
    }
    throw scene.failure(name, "is no file input, opens no file chooser and takes no drop");
  };
  const { doc } = await find(scene, target, attach, question);
  if (await isNamed({ scene, doc, files })) return;
  const names = files.map((file) => file.name).join(", ");
  scene.warn(`${name} was given ${names}, but the page doesn't show that. Add an expect step for it.`);
}

function describe({ name, path }: LocalFile): Offered {
  return { name, type: getMimeType(extname(name).toLowerCase()), size: statSync(path).size };
}

async function intoInput({ scene, doc, name, files }: Upload, handle: JSHandle): Promise<true | string> {
  const aimed: true | string | undefined = await doc.tab.read(() =>
    handle.evaluate((input, [key, given]) => Reflect.get(window, Symbol.for(key))?.("aimFiles", [input, given]), [
      KIT_KEY,
      files.map(describe),
    ] as const),
  );
  const input = handle.asElement();
  if (!input || aimed === undefined) return CHANGING;
  if (aimed !== true) throw scene.failure(name, aimed);
  scene.stir(doc);
  const fate = await send(doc, () =>
    input.setInputFiles(
      files.map(({ path }) => path),
      { signal: doc.tab.control.signal },
    ),
  );
  handle.dispose().catch(() => undefined);
  return hasLanded(fate, `the files for ${name}`) || CHANGING;
}

async function byChooser(job: Upload): Attempt {
  const { scene, doc, name } = job;
  const { page, control } = doc.tab;
  let chooser: FileChooser | undefined;
  // While there is a listener, Chrome tells of its chooser and doesn't show it.
  const take = (opened: FileChooser): unknown => (chooser ??= opened);
  page.on("filechooser", take);
  try {
    // Playwright's calls keep their order, so by this one's answer it has asked Chrome for that.
    await doc.tab.read(() => page.evaluate("0"));
    const clicked = await clickOn(scene, job, name);
    if (clicked !== true) return clicked;
    await poll(LIMITS.findMs, () => chooser, control.signal);
    if (!chooser) return UNTAKEN;
    // The button is not clicked twice.
    const input = chooser.element();
    if (await scene.waitFor(LIMITS.findMs, async () => (await intoInput(job, await doc.adopt(input))) === true))
      return true;
    throw new ActionError(`${name} did not get its files. Check that Chrome is on the agent's machine.`);
  } finally {
    page.off("filechooser", take);
  }
}

async function byDrop({ scene, doc, ref, name, files }: Upload, taker: "element" | "page"): Attempt {
  const { cdp } = doc.tab.tab;
  if (!cdp) return UNTAKEN;
  const inner = await doc.call("dropZoneAt", ref);
  if (!inner) return "covered by another element";
  const params = {
    ...(await inWindow(doc, inner)),
    data: { items: [], files: files.map(({ path }) => path), dragOperationsMask: COPY },
  };
  const dispatch = (type: string): Promise<unknown> => cdp("Input.dispatchDragEvent", { type, ...params });
  for (const type of ["dragEnter", "dragOver", "dragOver"]) await doc.tab.act(() => dispatch(type));
  if ((await doc.call("dropTaker")) !== taker) return doc.tab.act(() => dispatch("dragCancel")).then(() => UNTAKEN);
  await doc.call("aimDrop", ref, files.map(describe));
  scene.stir(doc);
  return hasLanded(await send(doc, () => dispatch("drop")), `the drop on ${name}`) || CHANGING;
}

/** Whether the page comes to show the files' names, or has moved on. */
async function isNamed({ scene, doc, files }: Omit<Upload, "ref" | "name">): Promise<boolean> {
  const names = files.map((file) => file.name);
  if (!doc.tab.hasMovedOn) await scene.wake?.settled({ timerMs: 150 });
  return (
    (await scene.waitFor(
      SHOWING_MS,
      async () => doc.tab.hasMovedOn || (await doc.call("showsFiles", names)) !== false,
    )) ?? false
  );
}
