/** How each system starts a program at login. */
import { join } from "node:path";

const NAME = "raindrop-demo-agent";

export interface ServiceContext {
  /** The program and its arguments. */
  command: string[];
  variables: Record<string, string>;
  home: string;
  state: string;
  user: { name: string; id: number };
}

export interface Service {
  path: string;
  content: string;
  encoding: BufferEncoding;
  /** Commands to run once the file is written, and before it is removed. */
  enable: string[][];
  disable: string[][];
}

function xml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function launchd({ command, variables, home, state, user }: ServiceContext): Service {
  const path = join(home, "Library", "LaunchAgents", `${NAME}.plist`);
  const environment = Object.entries(variables).map(
    ([name, value]) => `<key>${name}</key><string>${xml(value)}</string>`,
  );
  const content = `<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
  <key>Label</key><string>${NAME}</string>
  <key>ProgramArguments</key>
  <array>
${command.map((word) => `    <string>${xml(word)}</string>`).join("\n")}
  </array>
  <key>EnvironmentVariables</key><dict>${environment.join("")}</dict>
  <key>RunAtLoad</key><true/>
  <key>KeepAlive</key><dict><key>SuccessfulExit</key><false/></dict>
  <key>ThrottleInterval</key><integer>30</integer>
  <key>ProcessType</key><string>Interactive</string>
  <key>AbandonProcessGroup</key><true/>
  <key>StandardErrorPath</key><string>${xml(join(state, "agent.log"))}</string>
</dict>
</plist>
`;
  const domain = `gui/${user.id}`;
  const [enable, disable] = [
    ["launchctl", "bootstrap", domain, path],
    ["launchctl", "bootout", `${domain}/${NAME}`],
  ];
  return { path, content, encoding: "utf8", enable: [enable], disable: [disable] };
}

function systemd({ command, variables, home }: ServiceContext): Service {
  const quote = (text: string): string => JSON.stringify(text).replaceAll("%", "%%");
  const environment = Object.entries(variables).map(([name, value]) => `Environment=${quote(`${name}=${value}`)}\n`);
  const content = `[Unit]
Description=Raindrop demo agent
After=graphical-session.target

[Service]
ExecStart=${command.map((word) => quote(word).replaceAll("$", () => "$$")).join(" ")}
${environment.join("")}Restart=on-failure
RestartSec=30
# A Chrome that the agent launched stays open when it stops.
KillMode=process

[Install]
WantedBy=default.target
`;
  const control = (...words: string[]): string[] => ["systemctl", "--user", ...words];
  return {
    path: join(home, ".config", "systemd", "user", `${NAME}.service`),
    content,
    encoding: "utf8",
    enable: [control("daemon-reload"), control("enable", "--now", NAME)],
    disable: [control("disable", "--now", NAME)],
  };
}

/**
 * A task has the user's own variables, and no way to be given others. It would show node.exe in a console, so it
 * starts one that has no window. It restarts nothing that has crashed, so the agent sees to that.
 */
function windowsTask({ command, state, user }: ServiceContext): Service {
  const quote = (word: string): string =>
    `"${word.replace(/(\\*)("|$)/g, (_all, slashes: string, end: string) => `${slashes}${slashes}${end && '\\"'}`)}"`;
  const path = join(state, `${NAME}.xml`);
  const content = `<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <Triggers><LogonTrigger><UserId>${xml(user.name)}</UserId></LogonTrigger></Triggers>
  <Principals>
    <Principal><UserId>${xml(user.name)}</UserId><LogonType>InteractiveToken</LogonType></Principal>
  </Principals>
  <Settings>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <Priority>5</Priority>
    <RestartOnFailure><Interval>PT1M</Interval><Count>10</Count></RestartOnFailure>
  </Settings>
  <Actions>
    <Exec>
      <Command>%SystemRoot%\\System32\\conhost.exe</Command>
      <Arguments>--headless ${xml(command.map(quote).join(" "))} --keep-running</Arguments>
    </Exec>
  </Actions>
</Task>
`;
  const task = (verb: string, ...words: string[]): string[] => ["schtasks", verb, "/TN", NAME, ...words];
  return {
    path,
    content,
    encoding: "utf16le",
    enable: [task("/Create", "/XML", path, "/F"), task("/Run")],
    disable: [task("/End"), task("/Delete", "/F")],
  };
}

export function serviceFor(platform: NodeJS.Platform, context: ServiceContext): Service {
  if (platform === "darwin") return launchd(context);
  return platform === "win32" ? windowsTask(context) : systemd(context);
}
