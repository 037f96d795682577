/** What the agent and its script in the page know each other by. */

/** The script is at `window[Symbol.for(KIT_KEY)]` for as long as a run lasts. */
export const KIT_KEY = "guide.kit";

/** A spotlight outlasts the script, so the agent ends it by this event. */
export const SPOTLIGHT_OFF = "guide-spotlight-off";
