import { defineAction } from "../define.ts";
import { someText } from "../params.ts";

export const fillIntakeBasic = defineAction({
  id: "fill-intake-basic",
  description: "Fill in the intake description and go to the next step",
  category: "intake",
  params: { description: someText.optional().describe("What to type; else texts.INTAKE.CONVEYOR_BELT_REQUEST") },
  firstElement: "INTAKE.DESCRIPTION_FIELD",
  async browser({ page, params, strings }) {
    const description = params.description ?? strings.text("INTAKE.CONVEYOR_BELT_REQUEST");
    await page.fill(strings.selector("INTAKE.DESCRIPTION_FIELD"), description);
    await page.click(strings.selector("INTAKE.NEXT_BUTTON"));
    const nextStep = strings.selector("INTAKE.NEXT_STEP");
    if (nextStep.alternatives.length > 0) await page.expect(nextStep);
    return { description };
  },
});
