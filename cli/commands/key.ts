import { Command, InvalidArgumentError, Option } from "commander";
import { createRegistry } from "../../actions/registry.ts";
import { readKeys, updateKeys, withoutHash } from "../../config/keys.ts";
import type { Config, Key } from "../../config/schema.ts";
import { ConfigError } from "../../core/errors.ts";
import { unknownName } from "../../core/validate.ts";
import { createKey } from "../create-key.ts";
import { expiresOption, keyName } from "../key-options.ts";
import { load } from "../load.ts";
import { type ConfigOption, configFolder, configOption, type JsonOption, jsonOption } from "../options.ts";
import { print, table } from "../output.ts";

type Scope = Pick<Key, "agent" | "actions" | "hosts" | "personas" | "url">;

const TAKES_EFFECT = "It takes effect at the next `guide serve` or `guide deploy`.";

function names(text: string, earlier: string[] = []): string[] {
  const given = text.split(",").flatMap((name) => name.trim() || []);
  if (given.length === 0) throw new InvalidArgumentError("Give one or more ids, with commas between.");
  return [...earlier, ...given];
}

function checkScope(config: Config, { agent, actions, hosts, personas }: Scope): void {
  const check = (what: string, ids: string[] | undefined, known: string[]): void => {
    const stray = ids?.find((id) => !known.includes(id));
    if (stray !== undefined) throw new ConfigError(unknownName(what, stray, known));
  };
  check("host", agent === undefined ? hosts : [agent], Object.keys(config.hosts));
  check("action", actions, createRegistry(config.step_files).ids);
  check("persona", personas, Object.keys(config.personas));
}

function describeScope({ agent, actions, hosts, personas, url }: Scope): string {
  if (agent) return `be the agent of ${agent}`;
  const lists = Object.entries({ actions, hosts, personas }).flatMap(([what, ids]) => (ids ? `${what} ${ids}` : []));
  return `use ${lists.join("; ") || "all but destructive actions"}${url ? ", also from a URL" : ""}`;
}

const create = new Command("create")
  .description("make a key, print it once, and store its hash")
  .argument("<name>", "what to call it", keyName)
  .addOption(
    new Option("--agent <host>", "a key for this host's agent").conflicts(["actions", "hosts", "personas", "url"]),
  )
  .option("--actions <ids>", "only these actions; a destructive one must be named here", names)
  .option("--hosts <ids>", "only these hosts", names)
  .option("--personas <ids>", "only these personas", names)
  .option("--url", "it may also go in ?key=")
  .addOption(expiresOption("how long it lasts, as in 30d"))
  .action(async (name: string, options: Scope & ConfigOption & JsonOption & { expires?: string }) => {
    const { agent, actions, hosts, personas, url, expires } = options;
    const folder = configFolder(options);
    checkScope(load(folder).config, options);
    const key = await createKey(folder, { name, agent, actions, hosts, personas, url, expires_at: expires });
    print(options, { name, key }, () => [key]);
    if (!options.json)
      console.error(`Copy it now: it is not stored. It may ${describeScope(options)}. ${TAKES_EFFECT}`);
  });

const list = new Command("list").description("list the keys").action((options: ConfigOption & JsonOption) => {
  const keys = readKeys(configFolder(options)).map(withoutHash);
  const rows = keys.map((key) => [key.name, key.expires_at ?? "never", describeScope(key)]);
  print(options, keys, () => table([["KEY", "EXPIRES", "MAY"], ...rows]));
});

const revoke = new Command("revoke")
  .description("remove a key")
  .argument("<name>")
  .action(async (name: string, options: ConfigOption & JsonOption) => {
    await updateKeys(configFolder(options), (keys) => {
      const known = keys.map((key) => key.name);
      if (!known.includes(name)) throw new ConfigError(unknownName("key", name, known));
      return keys.filter((key) => key.name !== name);
    });
    print(options, { name, revoked: true }, () => [`Revoked "${name}". ${TAKES_EFFECT}`]);
  });

export const command = new Command("key").description("make, list and revoke keys");
for (const each of [create, list, revoke]) command.addCommand(each.addOption(configOption()).addOption(jsonOption()));
