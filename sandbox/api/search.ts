import type { SearchResult } from "../model.ts";
import { type Context, latest } from "./rules.ts";
import { visibleEvents } from "./sourcing.ts";

export function search({ text, limit }: { text: string; limit: number }, context: Context): SearchResult[] {
  const needle = text.trim().toLowerCase();
  if (!needle) return [];
  const mentions = (...fields: string[]): boolean => fields.some((field) => field.toLowerCase().includes(needle));
  const requests = (context.caller.role === "supplier" ? [] : context.state.requests)
    .filter(({ id, title, description }) => mentions(id, title, description))
    .map(({ id, title }): SearchResult => ({ id, kind: "request", title }));
  const events = visibleEvents(context)
    .filter(({ id, name }) => mentions(id, name))
    .map(({ id, name }): SearchResult => ({ id, kind: "event", title: name }));
  return latest([...events, ...requests], limit);
}
