const DOLLARS = new Intl.NumberFormat("en-US", {
  style: "currency",
  currency: "USD",
  trailingZeroDisplay: "stripIfInteger",
});

export function money(amount: unknown): string {
  return typeof amount === "number" ? DOLLARS.format(amount) : "—";
}

/** `2030-12-31` as `12/31/2030`. */
export function toTypedDate(iso: unknown): string {
  return typeof iso === "string" ? iso.replace(/^(\d{4})-(\d\d)-(\d\d)$/, "$2/$3/$1") : "";
}

/** The other way. Throws for what is no date. */
export function fromTypedDate(typed: string): string {
  const iso = typed.trim().replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, "$3-$1-$2");
  if (iso !== typed.trim() && new Date(iso).toJSON()?.startsWith(iso)) return iso;
  throw new Error("Write the due date as MM/DD/YYYY.");
}

/** Shows a metadata value, which may be any JSON. */
export function plain(value: unknown): string {
  if (value === undefined || value === null || value === "") return "—";
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** "neededBy" becomes "Needed by". */
export function label(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}
