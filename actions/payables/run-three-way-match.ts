import { defineAction } from "../define.ts";
import { recordId } from "../params.ts";

export const runThreeWayMatch = defineAction({
  id: "run-three-way-match",
  description: "Match an order, a receipt and an invoice",
  category: "payables",
  params: {
    order: recordId.optional().describe("Else texts.PAYABLES.ORDER"),
    receipt: recordId.optional().describe("Else texts.PAYABLES.RECEIPT"),
    invoice: recordId.optional().describe("Else texts.PAYABLES.INVOICE"),
  },
  navigates: true,
  async browser({ page, params, strings }) {
    const order = params.order ?? strings.text("PAYABLES.ORDER");
    const receipt = params.receipt ?? strings.text("PAYABLES.RECEIPT");
    const invoice = params.invoice ?? strings.text("PAYABLES.INVOICE");
    const result = strings.selector("PAYABLES.MATCH_RESULT");
    await page.goto(strings.path("PAYABLES.MATCH"));
    await page.fill(strings.selector("PAYABLES.ORDER_FIELD"), order);
    await page.fill(strings.selector("PAYABLES.RECEIPT_FIELD"), receipt);
    await page.fill(strings.selector("PAYABLES.INVOICE_FIELD"), invoice);
    await page.click(strings.selector("PAYABLES.MATCH_BUTTON"));
    await page.expect(result);
    return { order, receipt, invoice, outcome: await page.read(result) };
  },
});
