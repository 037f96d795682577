// `npm run animation` films a real tap on the remote beside the practice tenant, for the README. It needs ImageMagick.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { findBrowser } from "../agent/browser/find-browser.ts";
import { startStage } from "../cli/demo/stage.ts";
import { packageFile } from "../cli/package-files.ts";
import { remoteLink } from "../cli/remote-link.ts";
import { sleep } from "../core/timing.ts";

const BUTTON = /Request with quote/;
const PHONE = { width: 360, height: 680 };
const LAPTOP = { width: 1_040, height: 680 };
const FRAME_MS = 125;

/** Starts to film a page. Gives the way to get the file of the picture that was showing at a given time. */
async function film(page: Page, prefix: string): Promise<(at: number) => string> {
  const times: number[] = [];
  const session = await page.context().newCDPSession(page);
  session.on("Page.screencastFrame", ({ data, sessionId }) => {
    writeFileSync(`${prefix}-${times.length}.png`, data, "base64");
    times.push(Date.now());
    session.send("Page.screencastFrameAck", { sessionId }).catch(() => undefined);
  });
  await session.send("Page.startScreencast", { format: "png", everyNthFrame: 1 });
  return (at) =>
    `${prefix}-${Math.max(
      0,
      times.findLastIndex((time) => time <= at),
    )}.png`;
}

const folder = mkdtempSync(join(tmpdir(), "guide-animation-"));
const closers: (() => unknown)[] = [() => rmSync(folder, { recursive: true })];
try {
  const stage = await startStage({ port: 0, headless: true, pace: "natural" }, (close) => closers.unshift(close));
  const presenters = await chromium.connectOverCDP(stage.chromeEndpoint, { noDefaults: true });
  const { path, env } = await findBrowser(process.env);
  const phones = await chromium.launch({ executablePath: path, env });
  closers.unshift(() => phones.close());
  const tenant = presenters.contexts()[0]?.pages()[0];
  if (!tenant) throw new Error("The practice tenant has no tab.");
  await tenant.setViewportSize(LAPTOP);
  const phone = await phones.newPage({ viewport: PHONE, hasTouch: true });
  await phone.goto(remoteLink(stage.caller));
  const button = phone.getByRole("button", { name: BUTTON });
  await button.evaluate((element) => element.scrollIntoView({ block: "center" }));

  const films = [await film(phone, join(folder, "phone")), await film(tenant, join(folder, "tenant"))];
  await sleep(500);
  const from = Date.now();
  await sleep(700);
  await button.tap();
  await phone.getByText(/^Done: /).waitFor();
  await sleep(2_000);

  const frames = Array.from({ length: Math.floor((Date.now() - from) / FRAME_MS) }, (_, index) => {
    const pictures = films.map((pictureAt) => pictureAt(from + index * FRAME_MS));
    return ["(", ...pictures, "-bordercolor", "#141a2e", "-border", "6", "+append", "+repage", "-resize", "70%", ")"];
  });
  const gif = packageFile("docs", "press.gif");
  const packing = ["+dither", "+map", "-fuzz", "2%", "-layers", "RemoveDups", "-layers", "Optimize"];
  execFileSync("convert", ["-delay", `${FRAME_MS}x1000`, "-loop", "0", ...frames.flat(), ...packing, gif]);
  console.log(`Wrote ${gif}.`);
} finally {
  for (const close of closers) await close();
}
process.exit(0);
