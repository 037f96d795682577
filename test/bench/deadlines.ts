import { sleep } from "../../core/timing.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";
import { FORM, showTarget, timed } from "./measure.ts";

/** How long the guarantees take to keep. */
export async function deadlines() {
  const rig = await startRig({ pages: { "/": FORM, "/empty": "Nothing" } });
  try {
    const within = async (name, seconds, work) => showTarget(name, (await timed(work)) / 1_000, "<=", seconds, " s");
    const failsWith = (code) => async () => {
      const { error_code } = await rig.press("fill-intake-basic");
      if (error_code !== code) throw new Error(`Expected ${code}, not ${error_code}.`);
    };
    await within("answer with no agent", 5, failsWith("AGENT_OFFLINE"));
    const proxy = await rig.proxy();
    const { chrome, tab, agent } = await rig.presenter({ via: proxy.url });

    proxy.stall();
    await within("answer at a silently dead agent", 5, failsWith("OUTCOME_UNKNOWN"));
    proxy.heal();
    await until(rig.isOnline);
    const losses = () => agent.output.split("connection lost").length;
    const before = losses();
    proxy.stall();
    await within("dead link noticed by both ends", 15, () =>
      until(async () => losses() > before && !(await rig.isOnline())),
    );
    await sleep(3_000);
    proxy.heal();
    await within("back after a stall", 3, () => until(rig.isOnline));
    proxy.outage();
    await sleep(10_000);
    proxy.heal();
    await within("back after a 10 s outage", 3, () => until(rig.isOnline));

    await tab.goto(`${rig.tenantUrl}/empty`);
    await within("answer for a missing element", 5, failsWith("ACTION_EXECUTION_FAILED"));
    await tab.goto("about:blank");
    await within("answer with no tenant tab", 5, failsWith("BROWSER_CONNECT_FAILED"));
    await chrome.quit();
    await within("answer with Chrome closed", 5, failsWith("BROWSER_CONNECT_FAILED"));
  } finally {
    await rig.close();
  }
}
