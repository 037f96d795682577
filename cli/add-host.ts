/** Adds a host to the text of hosts.yaml, in whichever shape the file has, and moves nothing else. */
import { isMap, isNode, isScalar, isSeq, parseDocument, stringify } from "yaml";
import { foldKey } from "../core/fields.ts";

const INDENT = "  ";

function withLine(text: string, after: number, line: string): string {
  const whole = text === "" || text.endsWith("\n") ? text : `${text}\n`;
  const at = whole.indexOf("\n", Math.max(0, after - 1)) + 1;
  return `${whole.slice(0, at)}${line}\n${whole.slice(at)}`;
}

export function withHost(text: string, id: string): string {
  const { contents } = parseDocument(text);
  const pairs = isMap(contents) ? contents.items : [];
  const wrapper = pairs.find(({ key }) => isScalar(key) && foldKey(String(key.value)) === "hosts");
  const hosts = wrapper ? wrapper.value : contents;
  const name = stringify(id).trim();
  const entry = isSeq(hosts) ? `{ id: ${name}, kind: cdp }` : `${name}: { kind: cdp }`;
  if (!(isMap(hosts) || isSeq(hosts)) || !hosts.range) {
    return withLine(text, wrapper?.key.range[1] ?? text.length, (wrapper ? INDENT : "") + entry);
  }
  const [start, end] = hosts.range;
  if (hosts.flow) {
    const last: unknown = hosts.items.at(-1);
    const tail = [last, ...(isMap(hosts) ? [hosts.items.at(-1)?.value] : [])].find(isNode)?.range?.[1];
    const at = tail ?? start + 1;
    return `${text.slice(0, at)}${tail ? "," : ""} ${entry}${text.slice(at)}`;
  }
  const indent = " ".repeat(start - text.lastIndexOf("\n", start) - 1);
  return withLine(text, end, indent + (isSeq(hosts) ? "- " : "") + entry);
}
