/** Reads a request's fields, from the query and from whatever kind of body a trigger happens to send. */
import { type Data, isData } from "../../core/data.ts";
import { GuideError, RequestError } from "../../core/errors.ts";
import { parseTypedJson } from "../../core/fields.ts";
import { LIMITS } from "../../core/limits.ts";

/** The field that is a set of names and values, which may also come one by one. */
export type Group = "params" | "values";

const MEMBER = /^(params|values)(?:\.(.+?)|\[(.+?)\])(\[\])?$/s;

function tooLarge(): GuideError {
  return new GuideError("REQUEST_TOO_LARGE", `The body is over ${LIMITS.bodyBytes / 1024} KiB. Send less.`);
}

export async function readBody(request: Request): Promise<Uint8Array> {
  const declared = Number(request.headers.get("Content-Length") ?? Number.NaN);
  if (declared > LIMITS.bodyBytes) throw tooLarge();
  // The runtime reads no more than was declared, and reads it faster than a stream is read.
  if (declared >= 0) return new Uint8Array(await request.arrayBuffer());
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.byteLength;
    if (size > LIMITS.bodyBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return size === 0 ? new Uint8Array() : new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Also refuses `__proto__`, which the schemas would drop without a word. */
export function checkShape(value: unknown, depth = 1): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > LIMITS.bodyDepth) {
    throw new RequestError(`The request is nested more than ${LIMITS.bodyDepth} levels deep. Flatten it.`);
  }
  if (Object.hasOwn(value, "__proto__")) throw new RequestError("__proto__ can't be the name of a field.");
  for (const inner of Object.values(value)) checkShape(inner, depth + 1);
}

function decode(bytes: Uint8Array, contentType: string): string {
  const marked = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : undefined;
  const declared = /charset="?([\w-]+)/i.exec(contentType)?.[1];
  // UTF-8 comes before a declared charset: clients that name Latin-1 by habit often send UTF-8.
  for (const encoding of marked ? [marked] : ["utf-8", declared ?? "utf-8"]) {
    try {
      return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
    } catch {
      // The next encoding may fit.
    }
  }
  throw new RequestError("The body is not UTF-8 text. Send it as UTF-8.");
}

async function multipartEntries(bytes: Uint8Array, contentType: string): Promise<[string, unknown][]> {
  const form = await new Response(bytes, { headers: { "Content-Type": contentType } })
    .formData()
    .catch(() => undefined);
  // A form with no fields is only its closing boundary, which not every parser takes.
  if (!form && /^\s*--\S+--\s*$/.test(decode(bytes, contentType))) return [];
  if (!form) throw new RequestError("The multipart body can't be read. Check its boundary, or send JSON.");
  return [...form.entries()].map(([name, value]) => {
    if (typeof value !== "string") throw new RequestError(`${name}: A file can't be a field. Send text.`);
    return [name, value];
  });
}

/** The content type is only a hint: JSON arrives as text/plain and as a form, and empty bodies as anything. */
async function bodyEntries(request: Request): Promise<[string, unknown][]> {
  const bytes = await readBody(request);
  const contentType = request.headers.get("Content-Type") ?? "";
  if (bytes.length === 0) return [];
  if (/^multipart\/.*boundary=/i.test(contentType)) return multipartEntries(bytes, contentType);
  const text = decode(bytes, contentType).trim();
  if (text === "" || text === "null") return [];
  if (/^[\w.%[\]-]+=/.test(text)) return [...new URLSearchParams(text)];
  const json = parseTypedJson(text);
  if (isData(json)) return Object.entries(json);
  throw new RequestError('The body is not a JSON object or a form. Send none, or one like {"params": {"name": "x"}}.');
}

/** Gathers `params.NAME` under `params`. A name given more than once becomes a list. */
function gather(entries: [string, unknown][], group: Group): { fields: Data; params: Data } {
  const fields = new Map<string, unknown>();
  const params = new Map<string, unknown>();
  const put = (into: Map<string, unknown>, name: string, value: unknown): void => {
    into.set(name, into.has(name) ? [into.get(name), value].flat() : value);
  };
  for (const [name, value] of entries) {
    const [, of, dotted, bracketed, isList] = MEMBER.exec(name) ?? [];
    const param = of === group && (dotted ?? bracketed);
    if (param) put(params, param, isList ? [value] : value);
    else if (name !== group) put(fields, name, value);
    else if (value !== null && value !== "") {
      const given = typeof value === "string" ? parseTypedJson(value) : value;
      if (!isData(given)) throw new RequestError(`${group}: Must be a set of names and values.`, { fields: [group] });
      for (const [inner, innerValue] of Object.entries(given)) put(params, inner, innerValue);
    }
  }
  return { fields: Object.fromEntries(fields), params: Object.fromEntries(params) };
}

/** Clients send null or empty text for a field that was left blank. */
function filled(fields: Data): Data {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null && value !== ""));
}

/** The body wins over the query, field by field. `key` is the query's way to authenticate, and no field. */
export async function readFields(request: Request, group: Group = "params"): Promise<Data> {
  const query = gather(
    [...new URL(request.url).searchParams].filter(([name]) => name !== "key"),
    group,
  );
  const body = gather(await bodyEntries(request), group);
  const params = { ...query.params, ...body.params };
  // Blank fields stay as undefined, so that a misspelt one is still refused.
  const blanks = Object.keys({ ...query.fields, ...body.fields }).map((name) => [name, undefined]);
  const fields = { ...Object.fromEntries(blanks), ...filled(query.fields), ...filled(body.fields) };
  const all: Data = Object.keys(params).length > 0 ? { ...fields, [group]: params } : fields;
  checkShape(all);
  return all;
}
