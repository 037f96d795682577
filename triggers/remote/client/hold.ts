const DOUBLE_TAP_MS = 500;

/**
 * Makes a button deaf until `work` has ended and a double tap can no longer land. `aria-disabled` keeps a screen
 * reader's place, which `disabled` would lose; so whoever handles the button must ask `isHeld`.
 */
export async function hold(button: HTMLButtonElement, work?: Promise<unknown>): Promise<void> {
  button.setAttribute("aria-disabled", "true");
  await Promise.allSettled([work, new Promise((resolve) => setTimeout(resolve, DOUBLE_TAP_MS))]);
  button.removeAttribute("aria-disabled");
}

export function isHeld(button: HTMLButtonElement): boolean {
  return button.hasAttribute("aria-disabled");
}

export function onTap(button: HTMLButtonElement, handle: () => Promise<unknown>): void {
  button.addEventListener("click", () => {
    if (!isHeld(button)) void hold(button, handle());
  });
}
