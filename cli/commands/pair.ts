import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { Command } from "commander";
import { pairingPath, savePairing, stateFolder } from "../../agent/state.ts";
import { checkGateway, dial } from "../../agent/tunnel/dial.ts";
import { environmentFor } from "../../config/folder.ts";
import { readSetting } from "../../core/env.ts";
import { ConfigError, isGuideError } from "../../core/errors.ts";
import { describeNetworkError } from "../../network/route.ts";

/** Reads a line without showing it: a presenter's screen may be shared. */
async function askForKey(): Promise<string> {
  process.stderr.write("Paste the agent key (it won't show): ");
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output, terminal: process.stdin.isTTY });
  const { value = "" } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  process.stderr.write("\n");
  return String(value).trim();
}

export const command = new Command("pair")
  .description("try an agent key, and save it with the gateway's URL for this user")
  .argument("<url>", "the gateway")
  .option("--state <dir>", "where to save them (else ~/.raindrop-demo)")
  .option("--allow-http", "allow plain http: outside this machine")
  .action(async (gateway: string, { state, allowHttp = false }: { state?: string; allowHttp?: boolean }) => {
    checkGateway(gateway, allowHttp);
    const folder = stateFolder(state, process.env);
    // The agent's own proxy and CA file, so that this tries the way that it will go.
    Object.assign(process.env, environmentFor(folder, process.env));
    const pairing = { gateway, key: readSetting(process.env, "agent_key") ?? (await askForKey()) };
    // It hangs up before `hello`, so an agent that is already running for this host is not disturbed.
    const { socket, welcome } = await dial(pairing).catch((error: unknown) => {
      const message = `${gateway} can't be reached (${describeNetworkError(error)}). Check the URL. Nothing was saved.`;
      throw isGuideError(error) ? error : new ConfigError(message);
    });
    socket.terminate();
    savePairing(folder, { ...pairing, allow_http: allowHttp });
    console.log(
      `Paired as the host "${welcome.host_id}", and saved in ${pairingPath(folder)}. Now run \`guide agent --launch\`.`,
    );
  });
