import { once } from "node:events";
import { expect, test } from "vitest";
import WebSocket from "ws";
import { readKeys } from "../../config/keys.ts";
import { rigFor } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const files = { "playbooks/two.yaml": { cues: [{ run: "create-intake-request" }, { title: "Talk" }] } };

async function listen(rig, key) {
  const socket = new WebSocket(`${rig.url.replace("http", "ws")}/feed`, ["guide.v1", `key.${key}`]);
  const heard = [];
  socket.on("message", (frame) => heard.push(String(frame) === "pong" ? { type: "pong" } : JSON.parse(frame)));
  await once(socket, "open");
  rig.onClose(() => socket.terminate());
  const hears = (part) => expect.poll(() => heard).toContainEqual(expect.objectContaining(part));
  await hears({ type: "snapshot" });
  return { socket, heard, hears };
}
const like = (part) => expect.objectContaining(part);

test("it tells of hosts, runs, awaited codes and the playhead, within each key's lists, across hibernation", async (context) => {
  const rig = await rigFor(context, {
    files,
    sandbox: { requireSignIn: true },
    keys: { narrow: { hosts: ["lab"], actions: ["global-search"] } },
  });
  rig.routeMail = false;
  // A host that has found nobody listening must speak again when someone does.
  await rig.request("/playbooks/two/start", { json: {} });
  const [all, narrow] = [await listen(rig, rig.keys.all), await listen(rig, rig.keys.narrow)];
  expect(all.heard[0].playheads).toContainEqual(like({ browser_host_id: "desktop", playbook_id: "two" }));
  await rig.gateway.runtime.unsafeEvictDurableObject("raindrop-demo-automation", "FeedObject", {
    name: "feed",
    webSockets: "hibernate",
  });

  const { agent } = await rig.presenter();
  await all.hears({ type: "host", host: like({ id: "desktop", online: true }) });
  const cue = (await rig.request("/playbook/next", { json: {} })).body;
  await all.hears({ type: "run", run: { ...cue, result: null } });
  await all.hears({ type: "playhead", playhead: like({ state: "ready", next: like({ title: "Talk" }) }) });
  const api = await rig.press("create-intake-request");
  await all.hears({ type: "run", run: like({ correlation_id: api.correlation_id, status: "success" }) });
  const signIn = await rig.press("switch-persona", { persona_id: "buyer", wait: false });
  await all.hears({ type: "run", run: like({ correlation_id: signIn.correlation_id, status: "pending" }) });
  await all.hears({ type: "codes", codes: [{ persona_id: "buyer", browser_host_id: "desktop" }] });
  await agent.stop();
  await all.hears({ type: "host", host: like({ id: "desktop", online: false }) });
  await all.hears({ type: "codes", codes: [] });

  narrow.socket.send("ping");
  await narrow.hears({ type: "pong" });
  expect(narrow.heard[0].hosts.map(({ id }) => id)).toEqual(["lab"]);
  expect(JSON.stringify(narrow.heard)).not.toMatch(/desktop|create-intake|buyer/);
});

test("it takes no key in its URL, no agent's key, and none that is unknown", async (context) => {
  const rig = await rigFor(context, { keys: { inUrl: { url: true } } });
  await expect(listen(rig, "rdk_wrong")).rejects.toThrow("401");
  await expect(listen(rig, rig.keys.desktop)).rejects.toThrow("403");
  await expect(
    once(new WebSocket(`${rig.url.replace("http", "ws")}/feed?key=${rig.keys.inUrl}`), "open"),
  ).rejects.toThrow("400");
});

test("a socket that outlasts a deploy is closed before it hears of anything under the new one", async (context) => {
  const rig = await rigFor(context);
  const { socket, heard } = await listen(rig, rig.keys.all);
  const closed = once(socket, "close");
  // A local reload drops every socket, so this is what a Worker of the next deploy would say to a host.
  const hosts = await rig.gateway.runtime.getDurableObjectNamespace("HOSTS");
  const nextDeploy = { name: "desktop", epoch: "next deploy", isCrowded: false };
  await hosts.get(hosts.idFromName("desktop")).speakUp({ context: nextDeploy, agentKeys: [], playbooks: {} });
  expect([(await closed)[0], heard.length]).toEqual([4003, 1]);
  await rig.redeploy({ "keys.yaml": { keys: readKeys(rig.config).filter(({ name }) => name !== "all") } });
  await expect(listen(rig, rig.keys.all)).rejects.toThrow("401");
});

test("with 1,000 hosts, the listings and the feed ask none of them one by one", async (context) => {
  const rig = await rigFor(context, { hosts: { desktop: { kind: "cdp" } } });
  const others = Array.from({ length: 999 }, (_, index) => [`h${index}`, { kind: "cdp" }]);
  await rig.redeploy({ "hosts.yaml": Object.fromEntries([["desktop", { kind: "cdp" }], ...others]) });
  const { agent } = await rig.presenter();
  const online = async () =>
    Object.values((await rig.request("/config/browser-hosts")).body.browser_hosts).filter((host) => host.online);
  await expect.poll(online).toMatchObject([{ id: "desktop", kind: "cdp" }]);
  const { correlation_id } = await rig.press("open-intake-dashboard");
  await expect.poll(async () => (await rig.request("/runs")).body).toMatchObject([{ correlation_id }]);
  const { heard } = await listen(rig, rig.keys.all);
  expect([heard[0].hosts.length, heard[0].hosts.filter((host) => host.online).length]).toEqual([1_000, 1]);
  await agent.stop();
  await until(async () => (await online()).length === 0);
  expect((await rig.gateway.runtime.listDurableObjectIds("HostObject")).length).toBeLessThan(4);
});
