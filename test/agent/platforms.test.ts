import { expect, test } from "vitest";
import { browserPaths } from "../../agent/browser/find-browser.ts";
import { checkGateway } from "../../agent/tunnel/dial.ts";
import { serviceFor } from "../../cli/service/definitions.ts";

const slashed = (paths) => paths.map((path) => path.replaceAll("\\", "/"));

test("browsers are looked for where each system installs them, Chrome first", () => {
  const windows = slashed(browserPaths("win32", { ProgramFiles: "C:/Apps", "ProgramFiles(x86)": "C:/Old" }));
  expect(windows[0]).toBe("C:/Apps/Google/Chrome/Application/chrome.exe");
  expect(windows).toContain("C:/Old/Microsoft/Edge/Application/msedge.exe");
  expect(slashed(browserPaths("darwin", {}))[0]).toBe("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome");
});

test("plain http is for loopback, unless allowed", () => {
  for (const url of ["http://localhost:1", "http://127.0.0.2", "http://[::1]:1", "https://demo.example"])
    checkGateway(url, false);
  for (const url of ["http://demo.example", "http://127.0.0.1.demo.example"]) {
    expect(() => checkGateway(url, false)).toThrow("--allow-http");
    checkGateway(url, true);
  }
  expect(() => checkGateway("demo.example", true)).toThrow("whole URL");
});

test.for([
  ["linux", 'ExecStart="/my apps/node" "a&b <c>" "100%% $$HOME \\"x\\"\\\\"'],
  ["darwin", "<string>a&#38;b &#60;c&#62;</string>"],
  ["win32", "&#34;/my apps/node&#34; &#34;a&#38;b &#60;c&#62;&#34; &#34;100% $HOME \\&#34;x\\&#34;\\\\&#34; --"],
])("on %s, the login service keeps each argument whole", ([platform, expected]) => {
  const command = ["/my apps/node", "a&b <c>", '100% $HOME "x"\\'];
  const context = { command, variables: {}, home: "/home", state: "/state", user: { name: "presenter", id: 501 } };
  expect(serviceFor(platform, context).content).toContain(expected);
});
