/** The ways that a page takes a file, and what shows that it has. */
import { controlOf } from "./control.ts";
import { fold, inside, isDisabled, isVisible, textsIn } from "./dom.ts";
import { arm } from "./guard.ts";
import { pointFor } from "./mouse.ts";
import type { Point } from "./reach.ts";
import { elementOf, type Ref, refOf } from "./refs.ts";
import { FIRST, stay } from "./stay.ts";
import { beginWork, changedNodes } from "./work.ts";

export interface FileWay {
  input?: Ref;
  isButton: boolean;
}

export interface Offered {
  name: string;
  type?: string;
  size: number;
}

/** A Chrome on another machine can't read the agent's files, and gives the page empty ones. */
function areWhole(given: FileList | null | undefined, files: Offered[]): boolean {
  return files.every(({ size }, index) => given?.[index]?.size === size);
}

let receiver: HTMLInputElement | undefined;
let lastDrag: Event | undefined;
let isTakenInside = false;

export function fileWay(ref: Ref): FileWay | string {
  const element = elementOf(ref);
  if (!element) return "still changing";
  const [input, ...others] = new Set(
    [controlOf(element), ...inside(element, "input")].filter((each) => each.matches("input[type=file]")),
  );
  if (isDisabled(input ?? element)) return "disabled";
  const isButton = element.closest("button, a, label, input, [role=button]") !== null;
  return { input: input && others.length === 0 ? refOf(input) : undefined, isButton };
}

/** Sets the guard on an input, or else says why it would refuse the files. A chooser's input may not be in the page. */
export function aimFiles(input: Element | undefined, files: Offered[]): string | true {
  if (!(input instanceof HTMLInputElement)) return "is still changing";
  if (files.length > 1 && !input.multiple) return "takes one file at a time";
  const kinds = input.accept.split(",").map(fold).filter(Boolean);
  const isTaken = ({ name, type }: Offered): boolean =>
    kinds.some((kind) =>
      kind.startsWith(".")
        ? fold(name).endsWith(kind)
        : !type || kind === "*/*" || type.startsWith(kind.replace("*", "")),
    );
  const refused = kinds.length > 0 ? files.find((file) => !isTaken(file)) : undefined;
  if (refused) return `takes only ${kinds.join(", ")}, and not ${refused.name},`;
  receiver = input;
  // The same files again would be no change.
  input.value = "";
  beginWork();
  arm(
    {
      types: ["input", "change"],
      read(event) {
        if (event.composedPath()[0] !== input) return "other";
        return !areWhole(input.files, files) ? "off target" : event.type === "change" ? "last" : "on target";
      },
      isOver(event) {
        // Files that the app was not told of must not go with its form.
        if (event.cancelBubble) input.value = "";
        return event.type === "change";
      },
    },
    { on: input.getRootNode() === document ? window : input },
  );
  return true;
}

export function dropZoneAt(ref: Ref): Point | null {
  const element = elementOf(ref);
  [receiver, lastDrag, isTakenInside] = [undefined, undefined, false];
  addEventListener("dragover", noteDrag, FIRST);
  document.documentElement.addEventListener("dragover", noteTaken, { signal: stay });
  return (element && pointFor(element)) ?? null;
}

function noteDrag(event: Event): void {
  [lastDrag, isTakenInside] = [event, true];
}

function noteTaken(event: Event): void {
  isTakenInside = event.defaultPrevented;
}

/** Who wants the files that are over the page. The whole `page` often takes them only to stop Chrome opening them. */
export function dropTaker(): "element" | "page" | null {
  return lastDrag?.defaultPrevented ? (isTakenInside ? "element" : "page") : null;
}

export function aimDrop(ref: Ref, files: Offered[]): void {
  const element = elementOf(ref);
  beginWork();
  arm({
    types: ["drop"],
    read: (event) =>
      element &&
      event.composedPath().includes(element) &&
      event instanceof DragEvent &&
      areWhole(event.dataTransfer?.files, files)
        ? "last"
        : "off target",
    isOver: () => true,
  });
}

/** Whether the page shows every file's name: in Chrome's own input, or in what it has drawn since. */
export function showsFiles(names: string[]): boolean {
  if (receiver && isVisible(receiver) && getComputedStyle(receiver).opacity !== "0" && receiver.offsetWidth > 50) {
    if (receiver.files?.length === names.length) return true;
  }
  const nodes = changedNodes();
  const titles = nodes.flatMap((node) => (node instanceof Element ? [node, ...inside(node, "[alt], [title]")] : []));
  const shown = fold(
    [
      ...nodes.flatMap(textsIn).map(({ data }) => data),
      ...titles.flatMap((each) => [each.getAttribute("alt"), each.getAttribute("title")]),
    ].join(" "),
  );
  return names.every((name) => shown.includes(fold(name).replace(/\.\w+$/, "")));
}
