// `npm run soak [-- SEED [PRESSES]]`: the fault test at length.
import { runFaults } from "../support/faults.ts";

const [seed = 1, presses = 2_000] = process.argv.slice(2).map(Number);
console.log(`${presses} presses with seed ${seed}. At 2,000 this takes over ten minutes.`);
const report = await runFaults({ seed, presses, faultEvery: 16 });
console.log(JSON.stringify(report, null, 2));
process.exit(Object.values(report.violations).flat().length > 0 ? 1 : 0);
