import { CdpSocket } from "../../agent/browser/cdp-socket.ts";
import { discoverSocket, getJson } from "../../agent/browser/discover.ts";
import { findBrowser } from "../../agent/browser/find-browser.ts";
import { launchChrome } from "../../agent/browser/launch.ts";
import { until } from "./wait.ts";

/** Skips a test that needs a tab strip where there is only the headless shell. Under CI it fails instead. */
export async function needFullChrome(context) {
  if (!(await findBrowser(process.env)).isShell) return;
  if (process.env.CI) throw new Error("CI must have a full Chrome or Chromium.");
  context.skip("needs a full Chrome, and only the headless shell is installed");
}

/** The presenter's browser and hands. It uses bare CDP, since Playwright would attach to every tab. */
export async function startChrome(profile, url, { port = 0, extraArguments = [], headless = true } = {}) {
  const launched = await launchChrome({ profile, port, url, env: process.env, headless, extraArguments });
  const cdp = await CdpSocket.open(await discoverSocket(launched.endpoint, process.env));
  const pages = async () => (await getJson(launched.endpoint, "/json/list")).filter(({ type }) => type === "page");

  const tab = (targetId) => {
    let session = null;
    const send = async (method, params = {}) => {
      session ??= cdp.call("Target.attachToTarget", { targetId, flatten: true });
      return cdp.call(method, params, (await session).sessionId);
    };
    const evaluate = async (expression) => {
      const { result, exceptionDetails } = await send("Runtime.evaluate", {
        expression,
        returnByValue: true,
        awaitPromise: true,
      });
      if (exceptionDetails) throw new Error(exceptionDetails.exception?.description);
      return result.value;
    };
    const waitFor = (expression) => until(() => evaluate(expression).catch(() => false), expression);
    const info = async () => (await cdp.call("Target.getTargetInfo", { targetId })).targetInfo;
    return {
      id: targetId,
      send,
      evaluate,
      waitFor,
      info,
      url: async () => (await info()).url,
      async goto(address) {
        await send("Page.navigate", { url: address });
        await waitFor("document.readyState === 'complete'");
      },
      activate: () => cdp.call("Target.activateTarget", { targetId }),
      async close() {
        // Chrome drops the request when the tab is just then changing its page.
        await until(async () => {
          await cdp.call("Target.closeTarget", { targetId }).catch(() => {});
          return !(await pages()).some(({ id }) => id === targetId);
        }, "the tab to close");
      },
    };
  };

  const first = await until(async () => (await pages()).find((page) => page.url.startsWith(url)));
  return {
    ...launched,
    cdp,
    pages,
    tab,
    first: tab(first.id),
    /** Opens a tab without attaching to it. */
    async open(address, { background = false, newWindow = undefined } = {}) {
      const opened = tab((await cdp.call("Target.createTarget", { url: address, background, newWindow })).targetId);
      await until(async () => (await opened.url()).startsWith(address));
      return opened;
    },
  };
}
