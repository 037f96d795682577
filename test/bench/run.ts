// `npm run bench [-- PART...]`. It talks to loopback only, and prints each figure beside its target.
import { cpus } from "node:os";
import { workerCpu } from "./cpu.ts";
import { deadlines } from "./deadlines.ts";
import { footprint, manyAgents } from "./scale.ts";
import { manyTabs, personaSwitch, sideBySide, slowLink } from "./speed.ts";

const PARTS = {
  press: sideBySide,
  link: slowLink,
  tabs: manyTabs,
  persona: personaSwitch,
  agents: manyAgents,
  footprint,
  cpu: workerCpu,
  deadlines,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (chosen.some((name) => !Object.hasOwn(PARTS, name)))
  throw new Error(`The parts are ${Object.keys(PARTS).join(", ")}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  await PARTS[name]();
}
process.exit(0);
