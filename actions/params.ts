/** Params that several actions share. A default that is demo text comes from `strings/`, when the action runs. */
import * as z from "zod";
import * as field from "../core/fields.ts";

export const recordId = field.text(z.string().trim().min(1));

export const someText = z.string().regex(/\S/, "Must not be empty.");

/** Within the 50 outside requests that Cloudflare's free plan allows a run. */
export const MOST_PER_RUN = 40;

export const suppliers = field
  .list(z.array(z.string().trim().min(1)).min(1).max(MOST_PER_RUN))
  .optional()
  .describe("Supplier names; else texts.SUPPLIERS.DEFAULT_TRIO");

export const openEventId = recordId.optional().describe("The event to open first; else the one on screen");
