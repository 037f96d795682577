import { element, onSubmit } from "./dom.ts";
import { hold, isHeld } from "./hold.ts";

export interface Question {
  title: string;
  text: string;
  /** Makes it a confirmation. */
  warning?: string;
  rows?: HTMLElement[];
  yes: string;
}

/** Asks in a sheet at the bottom of the screen. False if it is cancelled or dismissed. */
export function ask({ title, text, warning, rows = [], yes }: Question): Promise<boolean> {
  const cancel = element("button", { type: "button", autofocus: rows.length === 0 }, "Cancel");
  const submit = element("button", { type: "submit", class: warning ? "danger" : "primary" }, yes);
  const form = element(
    "form",
    {},
    element("h2", { id: "sheet-title" }, title),
    element(
      "div",
      { id: "sheet-text" },
      element("p", {}, text),
      warning && element("p", { class: "warning" }, warning),
    ),
    ...rows,
    element("div", { class: "answers" }, cancel, submit),
  );
  const labels = { "aria-labelledby": "sheet-title", "aria-describedby": "sheet-text" };
  const dialog = element("dialog", { ...labels, role: warning && "alertdialog" }, form);
  document.body.append(dialog);
  dialog.showModal();
  // The sheet opens under the thumb, where the second half of a double tap would answer it.
  void hold(submit);

  cancel.addEventListener("click", () => dialog.close());
  onSubmit(form, () => {
    if (!isHeld(submit)) dialog.close("yes");
  });
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}

export function dismissSheet(): void {
  document.querySelector("dialog")?.close();
}
