import type { PageSettings } from "../model.ts";

export const settings: PageSettings = JSON.parse(document.getElementById("settings")?.textContent ?? "");
