/** How a key gets in: from the link's fragment, or pasted, since an iOS home-screen app has storage of its own. */
import { onSubmit, part, setText } from "./dom.ts";

const form = part("pairing", HTMLFormElement);
const pasted = part("pasted", HTMLInputElement);
const refusal = part("refusal", HTMLElement);

/** The key in a link or by itself, without the spaces and quotes that come along with a paste. */
function keyIn(text: string): string | undefined {
  const inLink = new URLSearchParams(text.split("#")[1]).get("key");
  return /^\W*([\w-]+)\W*$/.exec(inLink ?? text)?.[1];
}

/** Also clears the fragment, so that the key is in no bookmark or shared link. */
export function takeKeyFromAddress(): string | undefined {
  const { hash, pathname, search } = location;
  if (hash === "") return undefined;
  history.replaceState(null, "", pathname + search);
  return hash.includes("key=") ? keyIn(hash) : undefined;
}

export function onPasted(pair: (key: string) => void): void {
  onSubmit(form, () => {
    const key = keyIn(pasted.value);
    form.reset();
    if (key) pair(key);
    else setText(refusal, "That is neither a key nor a link with one. Copy the whole link that `guide remote` prints.");
  });
}

export function showPairing(reason: string): void {
  form.hidden = false;
  setText(refusal, reason);
}

export function hidePairing(): void {
  form.hidden = true;
  setText(refusal, "");
}
