import { defineAction } from "../define.ts";

/** Every browser run signs its persona in first, so this one has nothing left to do. */
export const switchPersona = defineAction({
  id: "switch-persona",
  description: "Sign the tab in as the chosen persona",
  category: "personas",
  params: {},
  navigates: true,
  needsPersona: true,
  browser: async () => ({}),
});
