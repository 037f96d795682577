import { expect, test } from "vitest";
import { mail } from "../support/mail.ts";
import { rigFor } from "../support/rig.ts";
import { until } from "../support/wait.ts";

test("stray mail, and the code of a persona with a tag, leave a sign-in waiting for its own", async (context) => {
  const personas = { tagged: { email: "buyer+tagged@demo.example" } };
  const rig = await rigFor(context, { sandbox: { requireSignIn: true }, personas });
  rig.routeMail = false;
  await rig.presenter();
  const press = rig.press("switch-persona", { persona_id: "buyer" });
  const sent = await until(() => rig.sandbox.state.mail[0]);
  const deliver = (body, to) => rig.gateway.deliverMail({ ...sent, raw: mail(body, { ...header, to }) });
  const header = { from: sent.from, headers: ["Message-ID: <one@demo.example>"] };

  await deliver("Requisition 318842 is waiting. Follow the link to sign in.", sent.to);
  await deliver("Your code is HWT-KZP", personas.tagged.email);
  await expect.poll(() => rig.logs.join("\n")).toMatch(/No single code[\s\S]*No sign-in was waiting/);
  await deliver(`Podaj ten kod:\n\n${sent.code}`, "buyer+other@demo.example");

  expect(await press).toMatchObject({ http: 200, result: { sign_in: "signed_in" } });
  expect(rig.logs.join("\n")).not.toContain("HWT-KZP");
});
