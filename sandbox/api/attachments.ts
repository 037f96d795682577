import { createHash } from "node:crypto";
import type { Caller } from "../accounts.ts";
import { HttpError } from "../http.ts";
import type { Attachment } from "../model.ts";
import type { State } from "../state.ts";

/** Attaches `content` to the request `id` in the query, in place of any file of the same `name`. */
export async function attachFile(
  state: State,
  caller: Caller,
  query: URLSearchParams,
  content: AsyncIterable<Buffer>,
): Promise<Attachment> {
  const [id, name] = [query.get("id"), query.get("name")];
  const request = state.requests.find((each) => each.id === id);
  if (caller.role === "supplier") throw new HttpError(403, "A supplier is not allowed to attach files to a request.");
  if (!request) throw new HttpError(404, `Request ${id} was not found.`);
  if (!name) throw new HttpError(400, "The file needs a name.");
  const hash = createHash("sha256");
  let size = 0;
  for await (const chunk of content) {
    hash.update(chunk);
    size += chunk.length;
  }
  const attachment = { name, size, sha256: hash.digest("hex") };
  request.attachments = [...(request.attachments ?? []).filter((each) => each.name !== name), attachment];
  state.effects.push({ at: Date.now(), operation: "attachFile", by: caller.email, args: { id, ...attachment } });
  return attachment;
}
