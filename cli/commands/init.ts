import { Command, Option } from "commander";
import { type ConfigOption, configFlag, configFolder, configOption, namedFolder } from "../options.ts";
import { writeSchemas, writeStarter } from "../starter.ts";
import { isOnPractice, PRACTICE_URL, parseTenant, setTenant } from "../tenant.ts";

interface InitOptions extends ConfigOption {
  schemas?: boolean;
  tenant?: string;
}

function describeTenant(tenant: string): string[] {
  if (tenant === PRACTICE_URL) return ["It points at the practice tenant. For your own: guide init --tenant URL"];
  const { origin, pathname } = new URL(tenant);
  const ofPath = `Every path will start with ${pathname}. If that is only one page, put ${origin} in settings.yaml.`;
  return [`It points at ${tenant}.`, ...(pathname === "/" ? [] : [ofPath])];
}

export const command = new Command("init")
  .description("write a commented starter configuration")
  .argument("[dir]", "where to write it; else the configuration folder")
  .addOption(configOption())
  .addOption(new Option("--tenant <url>", "your tenant's address").argParser(parseTenant).conflicts("schemas"))
  .option("--schemas", "only refresh the JSON Schemas that editors use")
  .action((given: string | undefined, options: InitOptions) => {
    const { tenant } = options;
    const folder = given ?? (tenant || options.schemas ? configFolder(options) : namedFolder(options));
    if (options.schemas) {
      writeSchemas(folder);
      console.log(`Wrote schemas/ in ${folder}.`);
      return;
    }
    if (tenant && tenant !== PRACTICE_URL && isOnPractice(folder)) {
      setTenant(folder, tenant);
      console.log(`Set the tenant in ${folder}, and left the rest as it was.`);
    } else console.log(`Wrote ${writeStarter(folder, tenant).join(", ")} in ${folder}.`);
    console.log([...describeTenant(tenant ?? PRACTICE_URL), `Next: guide dev${configFlag(folder)}`].join("\n"));
  });
