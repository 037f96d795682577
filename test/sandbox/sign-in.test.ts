import PostalMime from "postal-mime";
import { expect, it, onTestFinished, vi } from "vitest";
import { ACCOUNTS, MAIL_SENDER } from "../../sandbox/accounts.ts";
import { SESSION_HEADER } from "../../sandbox/model.ts";
import { type Sandbox, type SandboxOptions, startSandbox } from "../../sandbox/server.ts";

const { buyer, approver, service } = ACCOUNTS;
const PASSWORD = { email: approver.email, secret: approver.password };

async function start(options?: SandboxOptions): Promise<Sandbox> {
  const sandbox = await startSandbox(options);
  onTestFinished(sandbox.close);
  return sandbox;
}

function post(url: string, body: object, headers: Record<string, string> = {}): Promise<Response> {
  return fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(body),
  });
}

function cookieOf(response: Response): string {
  return response.headers.getSetCookie()[0]?.split(";")[0] ?? "";
}

async function sessionOf(response: Response): Promise<{ cookie: string; [SESSION_HEADER]: string }> {
  return { cookie: cookieOf(response), [SESSION_HEADER]: (await response.json()).token };
}

/** The address the API takes the caller for, or the status of its refusal. */
async function whoIs(sandbox: Sandbox, headers: Record<string, string>): Promise<string | number> {
  const response = await post(sandbox.graphqlUrl, { query: "{ viewer { email } }" }, headers);
  return response.ok ? (await response.json()).data.viewer.email : response.status;
}

it("mails a code that works once, even if delivery fails", async () => {
  const onMail = vi.fn().mockRejectedValue(new Error("The inbox is down."));
  const sandbox = await start({ onMail });
  await post(`${sandbox.url}/auth/start`, { email: buyer.email });
  const { raw = "", code = "" } = sandbox.state.mail[0] ?? {};
  expect(onMail).toHaveBeenCalledExactlyOnceWith({ from: MAIL_SENDER, to: buyer.email, raw, code });
  expect(code).toMatch(/^\d{6}$/);

  const mail = await PostalMime.parse(raw);
  expect(mail.from?.address).toBe(MAIL_SENDER);
  expect(mail.text).toContain(code);
  expect(mail.html).toContain(`letter-spacing:4px">${code}</p>`);
  expect(mail.html).toMatch(/style="color:#\d{6}">© \d{4}/);

  const verify = (secret: string): Promise<Response> =>
    post(`${sandbox.url}/auth/verify`, { email: buyer.email, secret });
  expect((await verify("wrong")).status).toBe(401);
  expect(await whoIs(sandbox, await sessionOf(await verify(code)))).toBe(buyer.email);
  expect((await verify(code)).status).toBe(401);
});

it("refuses unknown addresses, the service account, wrong passwords and incomplete forms", async () => {
  const { url, state } = await start();
  expect((await post(`${url}/auth/start`, { email: "nobody@demo.example" })).status).toBe(401);
  expect((await post(`${url}/auth/start`, { email: service.email })).status).toBe(401);
  expect((await post(`${url}/auth/verify`, { ...PASSWORD, secret: "wrong" })).status).toBe(401);
  expect((await post(`${url}/auth/verify`, { email: buyer.email })).status).toBe(400);
  expect([state.mail.length, state.sessions.size]).toEqual([0, 0]);
});

it("needs both halves of a session, which outlives a reset but not a sign-out", async () => {
  const sandbox = await start();
  const session = await sessionOf(await post(`${sandbox.url}/auth/verify`, PASSWORD));
  sandbox.reset();
  expect(await whoIs(sandbox, session)).toBe(approver.email);
  expect(await whoIs(sandbox, { cookie: session.cookie })).toBe(401);
  expect(await whoIs(sandbox, { ...session, cookie: "" })).toBe(401);

  await post(`${sandbox.url}/auth/sign-out`, {}, session);
  expect(await whoIs(sandbox, session)).toBe(401);
  expect(sandbox.state.signOuts).toBe(1);
});

it("admits guests unless sign-in is required", async () => {
  const open = await start();
  const cookie = cookieOf(await fetch(open.url));
  expect(await whoIs(open, { cookie })).toBe("guest");
  expect(await whoIs(await start({ requireSignIn: true }), { cookie })).toBe(401);
});

it("signs in on a separate origin with one-time tickets, and remembers the visitor there", async () => {
  const sandbox = await start({ separateLoginOrigin: true });
  const visit = async (origin: string, cookie = ""): Promise<string | null> =>
    (await fetch(`${origin}/login`, { redirect: "manual", headers: { cookie } })).headers.get("location");
  const redeem = (returnUrl: string | null): Promise<Response> =>
    post(`${sandbox.url}/auth/redeem`, { ticket: new URL(returnUrl ?? "").searchParams.get("ticket") });
  expect(await visit(sandbox.url)).toBe(`${sandbox.loginUrl}/login`);

  const verified = await post(`${sandbox.loginUrl}/auth/verify`, PASSWORD);
  const { next } = await verified.json();
  expect(await whoIs(sandbox, await sessionOf(await redeem(next)))).toBe(approver.email);
  expect((await redeem(next)).status).toBe(401);

  const again = await sessionOf(await redeem(await visit(sandbox.loginUrl, cookieOf(verified))));
  expect(await whoIs(sandbox, again)).toBe(approver.email);
  sandbox.state.sessions.clear();
  expect(await whoIs(sandbox, again)).toBe(401);
  expect(await visit(sandbox.loginUrl, cookieOf(verified))).toBeNull();
});
