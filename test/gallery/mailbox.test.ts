import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { watchMailbox } from "../../agent/mailbox/watch.ts";
import { packageFile } from "../../cli/package-files.ts";
import { hasDovecot, needDovecot, startDovecot } from "../support/dovecot.ts";
import { tempFolder } from "../support/files.ts";
import { mail } from "../support/mail.ts";
import { startProxy } from "../support/proxy.ts";
import { freePort, listen } from "../support/servers.ts";

let dovecot = null;
let secured = null;
let user = "";
let users = 0;

beforeAll(async () => {
  if (!hasDovecot) return;
  dovecot = await startDovecot();
  secured = await startDovecot({ tls: true });
});
afterAll(() => Promise.all([dovecot?.close(), secured?.close()]));
beforeEach((context) => {
  needDovecot(context);
  user = `inbox${++users}@demo.example`;
});

const settings = (changes) => ({
  host: dovecot.host,
  user,
  password: dovecot.password,
  address: "buyer@demo.example",
  otherAddresses: ["supplier@demo.example"],
  senders: ["tenant.example"],
  ...changes,
});

async function watch(changes = {}) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const watching = await watchMailbox({ ...settings(changes), signal: controller.signal });
  return { ...watching, abort: (reason) => controller.abort(reason) };
}

const send = (code, options = {}) => dovecot.deliver(user, mail(`Your code is ${code}`, options));

async function badNetwork() {
  const proxy = await startProxy(`http://${dovecot.host}`);
  onTestFinished(() => proxy.close());
  return { proxy, host: new URL(proxy.url).host };
}

test("gives the first code that comes after the watch began, changes no flag, and hangs up", async () => {
  send("111111");
  const { code } = await watch();
  expect(dovecot.isConnected(user)).toBe(true);
  send("222222");
  send("333333");
  expect(await code).toBe("222222");
  await expect.poll(() => dovecot.isConnected(user)).toBe(false);
  // Opening the inbox for writing would have taken \Recent away.
  expect(dovecot.flags(user)).toEqual(["\\Recent", "\\Recent", "\\Recent"]);
});

test("passes over each kind of wrong mail, says why, and goes on waiting", async () => {
  const { code, whyNoCode } = await watch();
  expect(whyNoCode()).toContain(`No new mail reached the inbox of ${user}`);
  for (const [raw, reason] of [
    [mail("Requisition 204817 needs a decision. Sign in to see it."), "No single code"],
    [mail("Your code is 111111", { from: "a@elsewhere.example" }), "From address at elsewhere.example"],
    [mail("Your code is 222222", { headers: ["Return-Path: <a@relay.example>"] }), "envelope sender at relay.example"],
    [mail("Your code is 333333", { to: "supplier@demo.example" }), "not addressed to buyer@demo.example"],
    [mail("Your code is 444444", { headers: [`Date: ${new Date(Date.now() - 3.6e6).toUTCString()}`] }), "minutes ago"],
    [mail(`Your code is 555555\r\n${"padding\r\n".repeat(250_000)}`), "larger than 2 MB"],
  ]) {
    dovecot.deliver(user, raw);
    await expect.poll(whyNoCode).toContain(reason);
    expect(whyNoCode()).not.toMatch(/\d{6}/);
  }
  send("666666", { headers: ["Return-Path: <bounce@mail.tenant.example>"] });
  expect(await code).toBe("666666");
  expect(dovecot.log()).not.toMatch(new RegExp(`${user}.*body_bytes=\\d{7}`));
});

test("two personas who share an inbox each get their own code", async () => {
  const [base, tagged] = ["base@demo.example", "base+buyer@demo.example"];
  const first = await watch({ address: base, otherAddresses: [tagged] });
  const second = await watch({ address: tagged, otherAddresses: [base] });
  const headers = [`Delivered-To: ${base}`];
  send("111111", { to: tagged, headers });
  send("222222", { to: base, headers });
  expect([await first.code, await second.code]).toEqual(["222222", "111111"]);
});

test("the pattern decides, and mail deleted meanwhile is no hindrance", async () => {
  send("111111");
  const { code } = await watch({ pattern: "word: (\\w+)" });
  dovecot.admin(["expunge", "-u", user, "mailbox", "INBOX", "all"]);
  send("222222");
  dovecot.deliver(user, mail("Magic word: plover"));
  expect(await code).toBe("plover");
});

test("a code that comes while the connection is down is found afterwards", async () => {
  const { proxy, host } = await badNetwork();
  send("111111");
  const { code, whyNoCode } = await watch({ host });
  proxy.outage();
  await expect.poll(whyNoCode).toContain("was lost");
  send("222222");
  proxy.heal();
  expect(await code).toBe("222222");
});

test("a connection that goes silent is given up for a new one", async () => {
  const { proxy, host } = await badNetwork();
  const { code, whyNoCode } = await watch({ host });
  proxy.stall();
  await expect.poll(whyNoCode).toContain("was lost");
  send("222222");
  proxy.heal();
  expect(await code).toBe("222222");
});

test("an inbox that is renumbered gives an error, not an old code", async () => {
  send("111111");
  const { code } = await watch();
  dovecot.admin(["mailbox", "update", "-u", user, "--uid-validity", "7", "INBOX"]);
  await expect(code).rejects.toMatchObject({ code: "AUTH_MFA_FAILED", message: expect.stringContaining("renumbered") });
});

test("aborting ends the wait and the connection", async () => {
  const { code, abort } = await watch();
  abort(new Error("Cancelled"));
  await expect(code).rejects.toThrow("Cancelled");
  await expect.poll(() => dovecot.isConnected(user)).toBe(false);
});

test("aborting while the server has yet to answer hangs up too", async () => {
  const silent = createServer((socket) => socket.resume());
  const server = await listen(silent);
  onTestFinished(server.close);
  const controller = new AbortController();
  const watching = watchMailbox({ ...settings({ host: `127.0.0.1:${server.port}` }), signal: controller.signal });
  const [socket] = await once(silent, "connection");
  controller.abort(new Error("Cancelled"));
  await expect(watching).rejects.toThrow("Cancelled");
  await expect.poll(() => socket.destroyed).toBe(true);
});

test("a wrong password is tried once and not repeated in the error", async () => {
  const error = await watch({ password: "not-the-one" }).catch((failure) => failure);
  expect(error).toMatchObject({ code: "PERSONA_ERROR", message: expect.stringContaining(`refused the user ${user}`) });
  expect(JSON.stringify([error, error.stack])).not.toContain("not-the-one");
  await expect.poll(() => dovecot.log().split(`user=<${user}>`).length).toBe(2);
  expect(dovecot.log()).toMatch(new RegExp(`auth failed, 1 attempts.*user=<${user}>`));
});

test("a server that is not there, and a host that is no host, are named", async () => {
  await expect(watch({ host: `127.0.0.1:${await freePort()}` })).rejects.toThrow(/could not be opened \(ECONNREFUSED/);
  await expect(watch({ host: `imaps://${dovecot.host}` })).rejects.toThrow("Give the IMAP server's name");
});

test.for(["host", "tlsHost"])("an untrusted certificate at %s gets no password", async (host) => {
  await expect(watch({ host: secured[host] })).rejects.toThrow(/certificate of .* is not trusted/);
  expect(secured.log()).not.toContain(user);
});

test.for(["host", "tlsHost"])("bundled, it reads %s over TLS with a trusted certificate, quietly", async (host) => {
  const folder = tempFolder(onTestFinished, {
    "package.json": '{ "type": "module" }',
    "main.js": `import { watchMailbox } from ${JSON.stringify(packageFile("agent/mailbox/watch.ts"))};
      const { code } = await watchMailbox({ ...JSON.parse(process.argv[2]), signal: AbortSignal.timeout(30_000) });
      console.log("watching");
      console.log(await code);`,
  });
  await build({
    entryPoints: [join(folder, "main.js")],
    outdir: join(folder, "dist"),
    bundle: true,
    minify: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    banner: { js: 'import { createRequire as __r } from "node:module"; const require = __r(import.meta.url);' },
  });
  const child = spawn(
    process.execPath,
    [join(folder, "dist/main.js"), JSON.stringify(settings({ host: secured[host] }))],
    {
      env: { NODE_EXTRA_CA_CERTS: secured.certificate },
    },
  );
  onTestFinished(() => child.kill());
  const closed = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      output += chunk;
    });
  }
  await expect.poll(() => output).toBe("watching\n");
  secured.deliver(user, mail("Your code is 048213"));
  expect([await closed, output]).toEqual([[0, null], "watching\n048213\n"]);
  expect(secured.log()).toMatch(new RegExp(`Login: user=<${user}>.*, TLS,`));
});
