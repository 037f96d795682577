/** The playbook of the fault test: two triggers press Next at once, and a presenter skips whatever is left in doubt. */
import { until } from "./wait.ts";

const KINDS = ["browser", "hybrid", "browser", "api"];
const labelOf = (number) => `cue-${number}`;
const kindOf = (number) => KINDS[number % KINDS.length];

export const PLAYBOOK = {
  cues: Array.from({ length: 500 }, (_, index) => ({ run: kindOf(index + 1), params: { label: labelOf(index + 1) } })),
};

export async function startCues(rig) {
  await rig.request("/playbooks/soak/start", { json: {} });
  const state = () =>
    until(async () => {
      const { body } = await rig.request("/playbook");
      return body.next && body;
    });
  /** The latest try at each cue. */
  const tries = new Map();
  const skipped = new Set();
  let presses = 0;

  async function pressNext() {
    let seen = await state();
    if (seen.state === "blocked") {
      skipped.add(seen.next.number);
      await rig.request("/playbook/skip", { json: { revision: seen.revision } });
      seen = await state();
    }
    const { number } = seen.next;
    const sentAt = Date.now();
    const send = async (json, init) => {
      const { http, body } = await rig.request("/playbook/next", { json, ...init });
      return { http, ...body };
    };
    // One knows the revision. The other knows nothing, and sends its press again when it has the answer.
    const blind = () => send({}, { key: rig.keys.deck, headers: { "Idempotency-Key": `next-${presses}` } });
    presses++;
    const both = await Promise.all([send({ revision: seen.revision }), blind()]);
    const answers = both.filter(({ error_code }) => error_code !== "PLAYBOOK_CONFLICT");
    if (answers.length > 0)
      tries.set(number, { label: labelOf(number), kind: kindOf(number), sentAt, answeredAt: Date.now(), answers });
    await blind();
  }

  async function judge(effects) {
    const { next } = await state();
    const numbers = effects.flatMap(({ args }) => /"cue-(\d+):/.exec(JSON.stringify(args))?.[1] ?? []).map(Number);
    const passed = Array.from({ length: next.number - 1 }, (_, index) => index + 1);
    return {
      records: [...tries.values()],
      counts: { nexts: 3 * presses, passed: passed.length, skippedByPresenter: skipped.size },
      violations: {
        cueSkipped: passed.filter((number) => !skipped.has(number) && !numbers.includes(number)),
        cueOutOfOrder: numbers.filter((number, index) => number < numbers[index - 1] || !tries.has(number)),
      },
    };
  }
  return { pressNext, judge };
}
