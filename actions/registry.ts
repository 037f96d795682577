import { own } from "../core/data.ts";
import type { StepFile } from "../core/steps.ts";
import { switchPersona } from "./auth/switch-persona.ts";
import type { Action } from "./define.ts";
import { createIntakeRequest } from "./intake/create-intake-request.ts";
import { deleteDraft } from "./intake/delete-draft.ts";
import { fillIntakeBasic } from "./intake/fill-intake-basic.ts";
import { getIntakeRequest } from "./intake/get-intake-request.ts";
import { openIntakeDashboard } from "./intake/open-intake-dashboard.ts";
import { updateRequestMetadata } from "./intake/update-request-metadata.ts";
import { updateRequestStatus } from "./intake/update-request-status.ts";
import { globalSearch } from "./navigation/global-search.ts";
import { runThreeWayMatch } from "./payables/run-three-way-match.ts";
import { prepareDemoData } from "./setup/prepare-demo-data.ts";
import { addEventSuppliers } from "./sourcing/add-event-suppliers.ts";
import { addThreeSuppliers } from "./sourcing/add-three-suppliers.ts";
import { configureSourcingEvent } from "./sourcing/configure-sourcing-event.ts";
import { createSourcingEvent } from "./sourcing/create-sourcing-event.ts";
import { createThreeBidsEvent } from "./sourcing/create-three-bids-event.ts";
import { stepFileAction } from "./steps/action.ts";

/** The one list. Routes, OpenAPI, MCP tools, the phone's buttons and the command line all derive from it. */
export const BUILT_IN_ACTIONS: readonly Action[] = [
  openIntakeDashboard,
  globalSearch,
  switchPersona,
  fillIntakeBasic,
  getIntakeRequest,
  createIntakeRequest,
  updateRequestStatus,
  updateRequestMetadata,
  deleteDraft,
  addThreeSuppliers,
  configureSourcingEvent,
  createThreeBidsEvent,
  createSourcingEvent,
  addEventSuppliers,
  runThreeWayMatch,
  prepareDemoData,
];

export interface Registry {
  ids: string[];
  find(id: string): Action | undefined;
  all(): Action[];
}

/**
 * Step files must have passed `checkStepFiles`. One takes the place of a built-in action of the same id, so that an
 * action added in a later release never displaces a user's own.
 */
export function createRegistry(stepFiles: Record<string, StepFile>): Registry {
  const made = new Map<string, Action>();
  const ids = [...new Set([...BUILT_IN_ACTIONS.map(({ id }) => id), ...Object.keys(stepFiles)])];
  const find = (id: string): Action | undefined => {
    const file = own(stepFiles, id);
    const builtIn = BUILT_IN_ACTIONS.find((action) => action.id === id);
    if (!file) return builtIn;
    if (!made.has(id)) made.set(id, stepFileAction(id, file, find, builtIn));
    return made.get(id);
  };
  return { ids, find, all: () => ids.flatMap((id) => find(id) ?? []) };
}
