import { LIMITS } from "../../core/limits.ts";
import { defineAction } from "../define.ts";
import { someText } from "../params.ts";

const AS_YOU_TYPE_MS = 1_000;

export const globalSearch = defineAction({
  id: "global-search",
  description: "Search and open the first result",
  category: "navigation",
  params: { query: someText.optional().describe("What to look for; else texts.NAVIGATION.SEARCH_QUERY") },
  firstElement: "NAVIGATION.GLOBAL_SEARCH",
  async browser({ page, params, strings }) {
    const query = params.query ?? strings.text("NAVIGATION.SEARCH_QUERY");
    const box = strings.selector("NAVIGATION.GLOBAL_SEARCH");
    const first = strings.selector("NAVIGATION.FIRST_RESULT");
    // A result left from another search, or offered as the box takes the focus, must not be taken for this one's.
    const isRepeat = (await page.read(box)) === query;
    await page.fill(box, "");
    const stale = isRepeat ? undefined : await page.read(first);
    const isFresh = async (): Promise<boolean> => ![undefined, stale].includes(await page.read(first));
    await page.fill(box, query);
    if (!(await page.until(AS_YOU_TYPE_MS, isFresh))) {
      await page.press("Enter", box);
      if (stale !== undefined) await page.until(LIMITS.findMs, isFresh);
    }
    await page.settle();
    await page.click(first);
    return { query };
  },
});
