import { Command } from "commander";
import { renderUnicodeCompact } from "uqr";
import { isLoopback } from "../../core/urls.ts";
import { callerFor, devOption } from "../caller.ts";
import { type ConfigOption, type JsonOption, jsonOption } from "../options.ts";
import { print } from "../output.ts";
import { remoteLink } from "../remote-link.ts";

export const command = new Command("remote")
  .description("show a QR code that pairs the phone remote")
  .addOption(devOption())
  .addOption(jsonOption())
  .action(async (options: ConfigOption & JsonOption) => {
    const url = remoteLink(await callerFor(options));
    if (isLoopback(new URL(url).hostname)) {
      console.error("A phone can't reach this address. Set RAINDROP_DEMO_URL to the gateway's public URL.");
    }
    const code = renderUnicodeCompact(url, { border: 2 }).split("\n");
    // White on black whatever the terminal's colours, since the blocks draw the code's light parts.
    const lines = process.stdout.isTTY ? code.map((line) => `\u001b[97;40m${line}\u001b[0m`) : code;
    print(options, { url }, () => [...lines, url, "It holds your key: don't show it on a shared screen."]);
  });
