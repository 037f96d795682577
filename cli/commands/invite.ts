import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { yamlFilesIn } from "../../config/folder.ts";
import { updateKeys } from "../../config/keys.ts";
import type { Key } from "../../config/schema.ts";
import { own } from "../../core/data.ts";
import { readSetting } from "../../core/env.ts";
import { ConfigError, messageOf } from "../../core/errors.ts";
import { isLoopback, originOf } from "../../core/urls.ts";
import { withHost } from "../add-host.ts";
import { mintKey, withKeys } from "../create-key.ts";
import { editFile } from "../edit-file.ts";
import { expiresOption, keyName } from "../key-options.ts";
import { load } from "../load.ts";
import { type ConfigOption, configFlag, configFolder, configOption, type JsonOption, jsonOption } from "../options.ts";
import { print } from "../output.ts";
import { remoteLink } from "../remote-link.ts";

interface InviteOptions extends ConfigOption, JsonOption {
  gateway?: string;
  url?: boolean;
  expires?: string;
}

const UNKNOWN_GATEWAY = "GATEWAY_URL";
const AGENT_SUFFIX = "-agent";
const LONGEST_NAME = 64;

/** The host and the keys, or neither. The keys' lock also keeps two invitations from editing hosts.yaml at once. */
async function addPresenter(folder: string, host: string, added: Key[]): Promise<void> {
  const path = yamlFilesIn(folder).get("hosts") ?? join(folder, "hosts.yaml");
  let undo = (): void => undefined;
  await updateKeys(folder, (keys) => {
    const { config } = load(folder);
    if (own(config.hosts, host)) {
      throw new ConfigError(
        `There is already a host named "${host}". Choose another name, or use \`guide key create\`.`,
      );
    }
    const all = withKeys(keys, added);
    undo = editFile(path, (text) => withHost(text, host));
    const after = load(folder).config;
    const { [host]: theirs, ...hosts } = after.hosts;
    if (theirs && isDeepStrictEqual({ ...after, hosts }, config)) return all;
    throw new ConfigError(
      `Adding "${host}" to ${path} would change what else it means. Set default_browser_host_id in settings.yaml, ` +
        "or add the host by hand and use `guide key create`.",
    );
  }).catch((error: unknown) => {
    undo();
    throw new ConfigError(`${messageOf(error)}\nNothing was changed.`);
  });
}

function letter(host: string, url: string, agentKey: string, key: string): string[] {
  return [
    "1. Install guide on your laptop, then run this, and paste the agent key when it asks:",
    `     guide pair ${url}`,
    `   Agent key: ${agentKey}`,
    "2. Start it, and sign in to the tenant in the Chrome that opens:",
    "     guide agent --launch",
    "3. Open your buttons, on your phone or laptop:",
    `     ${remoteLink({ url, key })}`,
    "",
    `For a Stream Deck, or \`guide run --host ${host}\`:`,
    `   Gateway: ${url}`,
    `   Host:    ${host}`,
    `   Key:     ${key}`,
  ];
}

async function invite(name: string, options: InviteOptions): Promise<void> {
  const folder = configFolder(options);
  const domain = load(folder).config.settings.custom_domain;
  const gateway = options.gateway ?? readSetting(process.env, "url") ?? (domain && `https://${domain}`);
  if (gateway !== undefined && !originOf(gateway)) {
    throw new ConfigError("--gateway, or else RAINDROP_DEMO_URL, must be a whole URL, such as https://demo.example.");
  }
  if ([...name].length + AGENT_SUFFIX.length > LONGEST_NAME) {
    throw new ConfigError(`Give a name of up to ${LONGEST_NAME - AGENT_SUFFIX.length} characters.`);
  }
  const expires_at = options.expires;
  const agents = await mintKey({ name: name + AGENT_SUFFIX, agent: name, expires_at });
  const theirs = await mintKey({ name, hosts: [name], url: options.url, expires_at });
  await addPresenter(folder, name, [agents.record, theirs.record]);

  const remote = gateway && remoteLink({ url: gateway, key: theirs.key });
  const invitation = { name, host: name, gateway, agent_key: agents.key, key: theirs.key, remote };
  if (!options.json) {
    console.error(`Added the host "${name}", and the keys "${agents.record.name}" and "${name}".`);
    console.error(
      `Run \`guide deploy${configFlag(folder)}\`, then send ${name} this in private. It is shown only once.`,
    );
    if (!gateway)
      console.error(`Put the gateway's address in place of ${UNKNOWN_GATEWAY}, or next time add --gateway.`);
    else if (isLoopback(new URL(gateway).hostname)) console.error(`Only this machine can reach ${gateway}.`);
    console.error("");
  }
  print(options, invitation, () => letter(name, gateway ?? UNKNOWN_GATEWAY, agents.key, theirs.key));
}

export const command = new Command("invite")
  .description("add a presenter: their host, their agent's key and a key for that host alone")
  .argument("<name>", "what to call their host and keys", (text) => keyName(text.normalize("NFC")))
  .option("--gateway <url>", "the gateway's address, for the message (else RAINDROP_DEMO_URL)")
  .option("--url", "their key may also go in ?key=")
  .addOption(expiresOption("how long both keys last, as in 30d"))
  .addOption(configOption())
  .addOption(jsonOption())
  .action(invite);
