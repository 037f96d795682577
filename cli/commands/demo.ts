import { Command } from "commander";
import { envelopeSchema } from "../../core/envelope.ts";
import { startPath, verbPath } from "../../core/playhead.ts";
import { abortable } from "../../core/timing.ts";
import { executePath, joinUrl } from "../../core/urls.ts";
import { call } from "../client.ts";
import { DEFAULTS } from "../defaults.ts";
import { type Stage, type StageOptions, startStage } from "../demo/stage.ts";
import { rehearseStory, SAMPLE_PLAYBOOK } from "../demo/story.ts";
import { press, tour } from "../demo/tour.ts";
import { withWranglersNode } from "../gateway/wrangler.ts";
import { portFromEnvironment, portOption } from "../options.ts";
import { remoteLink } from "../remote-link.ts";
import { stopped, stopSignal } from "../stop-signal.ts";

interface DemoOptions extends StageOptions {
  once?: boolean;
}

async function show({ caller, sandbox, hasWindow }: Stage): Promise<void> {
  await press(caller, "fill-intake-basic", { pace: hasWindow ? "natural" : "instant" });
  await call(caller, startPath(SAMPLE_PLAYBOOK), envelopeSchema, new URLSearchParams());
  console.log(`
That press filled in the practice tenant's intake form${hasWindow ? "" : ", in a browser with no window"}. Now you:

  curl -X POST -H "Authorization: Bearer ${caller.key}" ${joinUrl(caller.url, executePath("create-three-bids-event"))}

Or walk the whole story, one cue at each Next, on the remote or with:

  curl -X POST -H "Authorization: Bearer ${caller.key}" ${joinUrl(caller.url, verbPath("next"))}

  Remote with every button:  ${remoteLink(caller)}
  Practice tenant:           ${sandbox.url}
  For \`guide run\`:           RAINDROP_DEMO_URL=${caller.url} RAINDROP_DEMO_KEY=${caller.key}

Ctrl-C stops it all. The key and the data are thrown away.
`);
}

async function demo(options: DemoOptions): Promise<void> {
  const signal = stopSignal();
  const closers: (() => unknown)[] = [];
  try {
    const port = options.port ?? (options.once ? 0 : portFromEnvironment());
    const stage = await startStage({ ...options, port }, (close) => closers.unshift(close));
    await abortable(
      options.once ? tour(stage).then(() => rehearseStory(stage)) : show(stage).then(() => stopped(signal)),
      signal,
    );
  } catch (error) {
    if (!signal.aborted) throw error;
    // A tour that was cut short has not passed.
    if (options.once) process.exitCode = 1;
  } finally {
    for (const close of closers) await close();
  }
}

export const command = new Command("demo")
  .description("try it all on this machine, against the practice tenant")
  .addOption(portOption(`the gateway's port (else PORT, else ${DEFAULTS.gatewayPort} or any free one)`))
  .option("--headless", "show no browser window")
  .option("--once", "run a tour of every action, rehearse the sample playbook, and exit")
  .action((options: DemoOptions) => withWranglersNode(() => demo(options)));
