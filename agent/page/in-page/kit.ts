/**
 * All that the agent can ask of a page. The build bundles this folder into one script, which a run puts in and takes
 * out.
 */
export { sightAhead } from "./ahead.ts";
export { blocks } from "./blockers.ts";
export { aimRelease, beginDrag, dropPoint, wasDropped } from "./drag.ts";
export { aimText, beginFill, hadText, planPaste, readBack } from "./field.ts";
export { aimDrop, aimFiles, dropTaker, dropZoneAt, fileWay, showsFiles } from "./files.ts";
export { conclude, nextOutcome, outcome } from "./guard.ts";
export { aimKeys, awaitsSuggestions, fenceKeys, focusedFrame, focusOn } from "./keys.ts";
export { closeOwnCalendar, fieldLeft, leaveField } from "./leaving.ts";
export { beginChoice, evidence, listState, pick } from "./list.ts";
export { aim, aimThrough, isFrameAt, tickOf } from "./mouse.ts";
export { changeHolds, planChange } from "./native.ts";
export { makeChange } from "./plan.ts";
export { elementOf } from "./refs.ts";
export { hasFollowed, planRoute } from "./route.ts";
export { isScrolled, reveal, scrollerOf, scrollList, scrollTo } from "./scroll.ts";
export { readSections } from "./sections.ts";
export { renewShield } from "./shield.ts";
export { boxOf, glide, highlight, spotlight } from "./show.ts";
export { sight, sightByCss, valueIn, wordsIn } from "./sight.ts";
export { hasTimers, watchPage, workSoon } from "./work.ts";
