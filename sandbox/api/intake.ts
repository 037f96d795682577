import { type IntakeRequest, REQUEST_STATUSES } from "../model.ts";
import { nextId, type State } from "../state.ts";
import { type Context, fail, forBuyers, latest, nonBlank, type Optional, oneOf } from "./rules.ts";

type Wording = Pick<IntakeRequest, "title" | "description">;

export const intakeQueries = forBuyers({
  intakeRequest({ id }: { id: string }, { state }: Context): IntakeRequest | undefined {
    return state.requests.find((request) => request.id === id);
  },
  intakeRequests({ limit }: { limit: number }, { state }: Context): IntakeRequest[] {
    return latest(state.requests, limit);
  },
  requestCounts(_args: unknown, { state }: Context): { status: string; count: number }[] {
    return REQUEST_STATUSES.map((status) => ({
      status,
      count: state.requests.filter((request) => request.status === status).length,
    }));
  },
});

export const intakeMutations = forBuyers({
  createIntakeRequest({ input }: { input: Wording }, { state, caller }: Context): IntakeRequest {
    const title = nonBlank("title", input.title);
    const request: IntakeRequest = {
      id: nextId(state, "REQ"),
      title,
      description: input.description,
      status: "draft",
      metadata: {},
      createdBy: caller.email,
    };
    state.requests.push(request);
    return request;
  },
  updateIntakeRequest(
    { id, input }: { id: string; input: Optional<Wording & { metadata: unknown }> },
    { state }: Context,
  ): IntakeRequest {
    const request = requireRequest(state, id);
    return Object.assign(request, {
      title: nonBlank("title", input.title ?? request.title),
      description: input.description ?? request.description,
      metadata: mergedMetadata(request, input.metadata ?? {}),
    });
  },
  updateRequestStatus({ id, status }: { id: string; status: string }, { state }: Context): IntakeRequest {
    const request = requireRequest(state, id);
    request.status = oneOf("status", status, REQUEST_STATUSES);
    return request;
  },
  updateRequestMetadata({ id, metadata }: { id: string; metadata: unknown }, { state }: Context): IntakeRequest {
    const request = requireRequest(state, id);
    request.metadata = mergedMetadata(request, metadata);
    return request;
  },
  approveRequest({ id, note }: { id: string; note?: string | null }, { state, caller }: Context): IntakeRequest {
    const request = requireRequest(state, id);
    if (request.status !== "submitted") {
      fail("BAD_USER_INPUT", `Only a submitted request can be approved; ${id} is ${request.status}.`);
    }
    request.status = "approved";
    request.metadata = mergedMetadata(request, { approvedBy: caller.email, approvalNote: note ?? "" });
    return request;
  },
  deleteDraft({ id }: { id: string }, { state }: Context): IntakeRequest {
    const request = requireRequest(state, id);
    if (request.status !== "draft") fail("BAD_USER_INPUT", `Only a draft can be deleted; ${id} is ${request.status}.`);
    state.requests.splice(state.requests.indexOf(request), 1);
    return request;
  },
});

function requireRequest(state: State, id: string): IntakeRequest {
  return state.requests.find((request) => request.id === id) ?? fail("NOT_FOUND", `Request ${id} was not found.`);
}

function mergedMetadata(request: IntakeRequest, changes: unknown): Record<string, unknown> {
  if (typeof changes !== "object" || Array.isArray(changes)) fail("BAD_USER_INPUT", "Metadata must be a JSON object.");
  return { ...request.metadata, ...changes };
}
