/** A playbook whose cues go between Ant Design's form and json-graphql-server, judged by what each of those holds. */
import { createRequire } from "node:module";
import jsonGraphqlExpress from "json-graphql-server/node";
import { expect, test } from "vitest";
import { guide } from "../support/guide.ts";
import { rigFor } from "../support/rig.ts";
import { galleryPages } from "./gallery.ts";

const express = createRequire(import.meta.resolve("json-graphql-server/node"))("express");

const FILES = {
  "strings.yaml": {
    selectors: { FORM: { AMOUNT: "#amount", TEAM: "#team", SAVE: 'role=button[name="Save"]' } },
    graphql: {
      API: {
        CREATE: "mutation ($name: String!) { order: createOrder(name: $name, amount: 1250) { id amount } }",
        DELETE: "mutation ($id: ID!) { deleteOrder(id: $id) { id } }",
      },
    },
  },
  "actions/order.yaml": {
    params: { name: {} },
    steps: [{ graphql: "API.CREATE", variables: { name: "{{ params.name }}" }, save_as: "made" }],
  },
  "actions/enter.yaml": {
    params: { amount: { type: "number" }, team: {} },
    steps: [
      { fill: "FORM.AMOUNT", with: "{{ params.amount }}" },
      { select: "FORM.TEAM", with: "{{ params.team }}" },
      { click: "FORM.SAVE" },
    ],
  },
  "actions/drop.yaml": { params: { id: {} }, steps: [{ graphql: "API.DELETE", variables: { id: "{{ params.id }}" } }] },
  "playbooks/call.yaml": {
    title: "A call",
    values: { company: "Acme", team: "IT" },
    cues: [
      { run: "order", params: { name: "Belts for {{ values.company }}" }, save_as: "first" },
      { run: "enter", params: { amount: "{{ first.made.order.amount }}", team: "{{ values.team }}" } },
    ],
    reset: [{ run: "drop", params: { id: "{{ first.made.order.id }}" } }],
  },
};

test("each cue runs once with what the last one made, and a rehearsal that fails saves nothing and still resets", async (context) => {
  const data = { orders: [{ id: 1, name: "Pumps", amount: 10 }] };
  const pages = { ...(await galleryPages(["antd"])), "/": "Home", "/gql": express().use(jsonGraphqlExpress(data)) };
  const rig = await rigFor(context, { pages, files: FILES });
  const { tab } = await rig.presenter();
  const verb = async (path, json = {}) => (await rig.request(path, { json })).body;
  const orders = () => data.orders.map(({ name }) => name);
  await tab.goto(`${rig.tenantUrl}/antd`);

  await verb("/playbooks/call/start", { values: { company: "Globex" } });
  const { revision } = (await rig.request("/playbook")).body;
  await Promise.all([verb("/playbook/next", { revision }), verb("/playbook/next", { revision })]);
  expect(orders()).toEqual(["Pumps", "Belts for Globex"]);
  expect((await verb("/playbook/next")).status).toBe("success");
  await expect.poll(() => tab.evaluate("state.saved")).toMatchObject({ amount: 1250, team: 1 });
  await verb("/playbook/reset");
  expect(orders()).toEqual(["Pumps"]);

  await tab.goto(`${rig.tenantUrl}/antd`);
  const env = { RAINDROP_DEMO_URL: rig.url, RAINDROP_DEMO_KEY: rig.keys.all };
  const rehearsed = await guide(["playbook", "rehearse", "call", "--value", "team=No such team"], { env });
  expect(rehearsed).toMatchObject({ code: 1, stdout: expect.stringContaining("FORM.TEAM") });
  expect([orders(), await tab.evaluate("state.saved")]).toEqual([["Pumps"], undefined]);
});
