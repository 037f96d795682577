import { readEnv } from "../core/env.ts";
import { toGuideError } from "../core/envelope.ts";
import { GuideError } from "../core/errors.ts";
import { LIMITS } from "../core/limits.ts";
import { ABILITIES, type Inspection, type Task } from "../core/tunnel.ts";
import { createStrings } from "../strings/index.ts";
import { tenantOrigin } from "./browser/tab.ts";
import type { Host } from "./host.ts";
import { Doc } from "./page/doc.ts";
import { look } from "./page/finder.ts";
import { GuardedTab } from "./page/guarded-tab.ts";
import { RunControl } from "./run-control.ts";

/** Reports what `guide doctor` asks about. It only looks: no tab is opened, raised or changed. */
export async function inspect(task: Task & { kind: "inspect" }, host: Host): Promise<Inspection> {
  const report: Inspection = {
    browser: null,
    tab: null,
    problem: null,
    on_screen: [],
    sessions: task.emails.filter((email) => host.personas.sessions.load(email)),
    variables: task.variables.filter((name) => readEnv(host.env, name)),
    abilities: Object.values(ABILITIES),
  };
  const control = new RunControl();
  try {
    report.browser = await host.browser.version();
    const tab = await host.browser.tab({ signedOutToo: false, missing: "fail", bringForward: false });
    if (!tab) return report;
    control.limit(
      LIMITS.findMs,
      () => new GuideError("ACTION_TIMEOUT", "The tenant tab is not responding. Reload it."),
    );
    const guarded = new GuardedTab(tab, control, [tenantOrigin(host.tenant)]);
    const doc = new Doc(guarded, tab.page.mainFrame());
    const strings = createStrings(task.strings);
    // A selector that needs a value, or isn't valid, is not on screen.
    const isOnScreen = async (name: string): Promise<boolean> =>
      (await look(doc, strings.selector(name))).found !== undefined;
    for (const name of task.selectors) if (await isOnScreen(name).catch(() => false)) report.on_screen.push(name);
    report.tab = await guarded.read(async () => guarded.url);
  } catch (error) {
    report.problem = toGuideError(error).message;
  } finally {
    control.dispose();
  }
  return report;
}
