import { Command } from "commander";
import { ConfigError, systemCode } from "../../core/errors.ts";
import { ACCOUNTS } from "../../sandbox/accounts.ts";
import { startSandbox } from "../../sandbox/server.ts";
import { DEFAULTS } from "../defaults.ts";
import { portOption } from "../options.ts";
import { table } from "../output.ts";
import { stopped, stopSignal } from "../stop-signal.ts";

export const command = new Command("sandbox")
  .description("serve the practice tenant")
  .addOption(portOption("the port").default(DEFAULTS.sandboxPort))
  .action(async ({ port }: { port: number }) => {
    const signal = stopSignal();
    const sandbox = await startSandbox({ port }).catch((error: unknown) => {
      throw systemCode(error) === "EADDRINUSE"
        ? new ConfigError(`Port ${port} is in use. Choose another with --port.`)
        : error;
    });
    console.log(`The practice tenant is at ${sandbox.url}`);
    console.log(`Its API is ${sandbox.graphqlUrl}, and sign-in codes arrive at ${sandbox.url}/mailbox\n`);
    const accounts = Object.values(ACCOUNTS).map(({ email, role, apiKey }) => [email, role, apiKey]);
    console.log(table([["ACCOUNT", "ROLE", "PRACTICE API KEY"], ...accounts]).join("\n"));
    await stopped(signal);
    await sandbox.close();
  });
