import { Command, InvalidArgumentError } from "commander";
import { type Config, SETTINGS } from "../../config/schema.ts";
import { ConfigError } from "../../core/errors.ts";
import { newId } from "../../core/ids.ts";
import { seconds } from "../../core/timing.ts";
import { isLoopback, originOf } from "../../core/urls.ts";
import { awaitDeploy } from "../deploy/confirm.ts";
import { remember } from "../deploy/remember.ts";
import { wranglerDeploy } from "../deploy/wrangler-deploy.ts";
import { readWranglerSettings } from "../gateway/worker-files.ts";
import { withWranglersNode } from "../gateway/wrangler.ts";
import { load, secretsOf } from "../load.ts";
import { type ConfigOption, configFolder, configOption } from "../options.ts";

const CONFIRM_MS = 60_000;

interface DeployOptions extends ConfigOption {
  dryRun?: boolean;
  name?: string;
  domain?: string;
}

function refusals({ settings }: Config, missing: string[], options: DeployOptions): string[] {
  const { worker_name = readWranglerSettings().name, custom_domain } = settings;
  const takesDomain = (options.name ?? worker_name) !== worker_name && custom_domain && !options.domain;
  const choose = "Give --domain too, or take custom_domain out of settings.yaml.";
  const urls = (["raindrop_base_url", "raindrop_graphql_url"] as const).filter((name) =>
    isLoopback(new URL(settings[name]).hostname),
  );
  return [
    ...(takesDomain ? [`This would move ${custom_domain} from ${worker_name} to ${options.name}. ${choose}`] : []),
    ...urls.map(
      (name) =>
        `${name} is a loopback address, which Cloudflare can't reach. Set your tenant's, or use \`guide serve\`.`,
    ),
    ...missing.map(
      (name) => `The secret ${name} is not set. Put it in the environment, or in .env in the config folder.`,
    ),
  ];
}

function nextSteps(url: string, { keys }: Config): string[] {
  const makeKeys = "Nobody can get in yet. Make keys with `guide key create`, and deploy again.";
  return [
    `The gateway is at ${url} and serves this configuration.`,
    ...(keys.length === 0 ? [makeKeys] : []),
    "Next:",
    `  On each demo machine:  guide pair ${url}   and then   guide agent --launch`,
    `  To check it all:       set RAINDROP_DEMO_URL=${url} and RAINDROP_DEMO_KEY, then   guide doctor`,
    "  For emailed codes:     route the personas' addresses to this Worker in Cloudflare Email Routing",
  ];
}

/** Throws unless each address serves this deploy. */
async function confirm(urls: string[], deployId: string): Promise<void> {
  const faults = await Promise.all(
    urls.map(async (url) => {
      const fault = await awaitDeploy(url, deployId, CONFIRM_MS);
      return fault ? [`${url} ${fault} after ${seconds(CONFIRM_MS)}.`] : [];
    }),
  );
  const unconfirmed = urls.length > 0 ? faults.flat() : ["wrangler named no address for it."];
  if (unconfirmed.length === 0) return;
  const fix =
    "Until it is confirmed, take a revoked key to be live. A new address can take some minutes: deploy again.";
  throw new ConfigError(`The Worker was uploaded, but ${unconfirmed.join(" ")}\n${fix}`);
}

function keepNames(folder: string, { settings }: Config, { name, domain }: DeployOptions): void {
  if (name && name !== settings.worker_name) console.log(remember(folder, "worker_name", name));
  if (domain && domain !== settings.custom_domain) console.log(remember(folder, "custom_domain", domain));
}

async function deploy(options: DeployOptions): Promise<void> {
  const folder = configFolder(options);
  const loaded = load(folder);
  const { config, filePaths } = loaded;
  const { secrets, missing } = secretsOf(loaded);
  const refused = refusals(config, missing, options);
  if (refused.length > 0) throw new ConfigError(`${refused.join("\n")}\nNothing was deployed.`);

  const name = options.name ?? config.settings.worker_name ?? readWranglerSettings().name;
  const domain = options.domain ?? config.settings.custom_domain;
  const { dryRun = false } = options;
  const deployId = newId();
  const upload = { config, secrets, filePaths, name, domain, deployId, dryRun };
  // Wrangler may fail after the upload, as over the domain.
  const targets = await wranglerDeploy(upload).catch((error: unknown) => {
    if (!dryRun) keepNames(folder, config, options);
    throw error;
  });
  if (dryRun) {
    const [names, files] = [secrets, config.files ?? {}].map((each) => Object.keys(each).join(", ") || "none");
    console.log(`Dry run: nothing was uploaded. Secrets to upload: ${names}. Files: ${files}.`);
    console.log(`It would be the Worker ${name}${domain ? `, at ${domain}` : ""}.`);
    return;
  }
  if (!targets) {
    const effect = "The gateway keeps its old configuration, and a key that you have revoked still works.";
    throw new ConfigError(`Nothing was deployed: wrangler stopped before the upload. ${effect} Deploy again.`);
  }
  keepNames(folder, config, options);
  const urls = [...(domain ? [`https://${domain}`] : []), ...targets.flatMap((target) => originOf(target) ?? [])];
  await confirm([...new Set(urls)], deployId);
  console.log(nextSteps(urls[0] ?? "", config).join("\n"));
}

function asSetting(name: "worker_name" | "custom_domain"): (text: string) => string | undefined {
  return (text) => {
    const parsed = SETTINGS[name].safeParse(text);
    if (!parsed.success) throw new InvalidArgumentError(parsed.error.issues[0]?.message ?? "");
    return parsed.data;
  };
}

export const command = new Command("deploy")
  .description("upload the gateway and its secrets to Cloudflare")
  .addOption(configOption())
  .option("--dry-run", "check and build, but upload nothing")
  .option("--name <name>", "the Worker's name, which is then kept in settings.yaml", asSetting("worker_name"))
  .option("--domain <host>", "a domain of your Cloudflare account to serve it at, kept too", asSetting("custom_domain"))
  .action((options: DeployOptions) => withWranglersNode(() => deploy(options)));
