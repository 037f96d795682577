import { LIMITS } from "../../core/limits.ts";
import { type StepFile, stepFileSchema } from "../../core/steps.ts";

/** The sign-in of a persona that names no file of its own. */
export function builtInSignIn(secret: "code" | "password"): StepFile {
  const proceed = { click: "AUTH.SEND_CODE_BUTTON" };
  const afterAddress =
    secret === "code"
      ? [proceed, { fill: "AUTH.CODE_INPUT", with: "{{ persona.code }}" }]
      : [
          { if: "AUTH.PASSWORD_INPUT", timeout_ms: 0, else: [proceed] },
          { fill: "AUTH.PASSWORD_INPUT", with: "{{ persona.password }}" },
        ];
  return stepFileSchema.parse({
    steps: [
      { fill: "AUTH.EMAIL_INPUT", with: "{{ persona.email }}" },
      ...afterAddress,
      // Some forms submit by themselves at the last digit.
      { click: "AUTH.SUBMIT_BUTTON", optional: true, timeout_ms: LIMITS.findMs },
    ],
  });
}
