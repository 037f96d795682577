/**
 * The Recorder's `aria/` selectors. It usually gives a name alone, and Playwright finds a name only together with a
 * role, so a name becomes one alternative for each role that the element may have.
 */
import { own } from "../../core/data.ts";
import { jsonQuoted, pattern, quoted } from "../quote.ts";
import { ariaOf } from "./clues.ts";

/** Stands for any role, where the name comes from a label, `aria-label` or `aria-labelledby`. */
const LABELLED = "labelled";
const CONTROLS = ["button", "link", "option", "menuitem", "tab"];
const TOGGLES = ["checkbox", "radio", "switch"];
const RARER = [
  ...[...TOGGLES, "textbox", "combobox", "searchbox", "menuitemcheckbox", "menuitemradio", "treeitem"],
  ...["heading", "cell", "gridcell", "columnheader", "row", "img"],
];
const FIELDS = ["textbox", LABELLED, "combobox", "searchbox", "spinbutton"];
const CONTAINERS = [LABELLED, "row", "group", "cell"];
const BY_TAG: Record<string, string[]> = {
  a: ["link", "button", "tab", "menuitem"],
  button: ["button", "tab", "menuitem", LABELLED],
  img: ["img"],
  input: [LABELLED, "textbox", "combobox", "searchbox", "button"],
  li: ["option", "menuitem", "tab", "treeitem", LABELLED],
  select: ["combobox", LABELLED],
  td: ["cell", "gridcell"],
  textarea: ["textbox", LABELLED],
  tr: ["row"],
  th: ["columnheader", "rowheader"],
};
/** The text or icon inside a control. */
const DECORATION = /^(generic|none|presentation|image|img|graphics-\w+|paragraph|strong|emphasis|StaticText|SvgRoot)$/;

export interface Hints {
  tag?: string;
  isField: boolean;
  /** Whether nothing else that bears the name is likely to find the element. */
  isOnlyHope: boolean;
}

function likelyRoles({ tag = "", isField, isOnlyHope }: Hints): string[] {
  if (isField && tag !== "select" && tag !== "textarea") return FIELDS;
  if (/^h[1-6]$/.test(tag)) return ["heading"];
  return own(BY_TAG, tag) ?? [...CONTROLS, LABELLED, ...(isOnlyHope ? RARER : [])];
}

function withRoles(body: string, guesses: string[]): string[] {
  const { name, role } = ariaOf(body);
  // Chrome's own roles, such as LabelText, have capitals. Playwright gives those elements, and generic ones, no role.
  const isAria = role !== undefined && /^(?!generic$|none$)[a-z]+$/.test(role);
  const known = isAria ? [role === "image" ? "img" : role] : undefined;
  if (!name) return (known ?? []).map((each) => `role=${each}`);
  return (known ?? (role ? [LABELLED] : guesses)).map((each) =>
    each === LABELLED ? byLabel(name) : `role=${each}[name=${quoted(name)}${isCapitals(name) ? "i" : ""}]`,
  );
}

/** Chrome names an element as its style shows it, and Playwright as it is written. */
export function isCapitals(name: string): boolean {
  return name === name.toUpperCase() && name !== name.toLowerCase();
}

export function byLabel(name: string): string {
  return `internal:label=${isCapitals(name) ? `${whole(name)}i` : `${jsonQuoted(name)}s`}`;
}

/** A pattern for this text and no more, or with `mayGoOn` for any text that starts with these words. */
export function whole(text: string, mayGoOn = false): string {
  return `/^\\s*${pattern(text).slice(1, -1)}${mayGoOn ? "(\\s|$)" : "\\s*$"}/`;
}

export function ariaElement(body: string, hints: Hints): string[] {
  return withRoles(body, likelyRoles(hints));
}

export function ariaAncestor(body: string): string[] {
  return withRoles(body, CONTAINERS);
}

/** If `inner` is mere decoration, the control that `outer` names, or nothing where `outer` is no control. */
export function controlAround(outer: string, inner: string): string[] | undefined {
  const { name, role = "" } = ariaOf(inner);
  if (name || !DECORATION.test(role)) return undefined;
  const outerRole = ariaOf(outer).role;
  const roles = [...CONTROLS, ...TOGGLES];
  return !outerRole || roles.includes(outerRole) ? withRoles(outer, roles) : [];
}
