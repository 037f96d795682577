import { type ReactNode, useEffect, useState } from "react";
import type { SearchResult } from "../model.ts";
import { gql } from "./api.ts";
import { messageOf } from "./hooks.ts";
import { Link } from "./router.tsx";
import { Icon } from "./ui.tsx";

const DEBOUNCE_MS = 120;
const SEARCH = "query Search($text: String!) { search(text: $text) { id kind title } }";
const SECTIONS = { request: "intake", event: "sourcing" } as const;

interface Answer {
  text: string;
  results: SearchResult[];
  error?: string;
}

export function GlobalSearch(): ReactNode {
  const [text, setText] = useState("");
  const answer = useSearch(text);
  return (
    <div className="search">
      <Icon name="search" />
      <input
        type="text"
        data-test="global-search"
        aria-label="Search"
        placeholder="Search requests and events"
        autoComplete="off"
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={(event) => event.key === "Escape" && setText("")}
      />
      {answer && (
        <div className="results">
          {answer.results.map(({ id, kind, title }) => (
            <Link key={id} to={`/${SECTIONS[kind]}/${id}`} data-test="search-result" onClick={() => setText("")}>
              <span>{title}</span>
              <small>{id}</small>
            </Link>
          ))}
          {answer.results.length === 0 && <p>{answer.error ?? "Nothing found"}</p>}
        </div>
      )}
    </div>
  );
}

/** Never returns the answer to earlier text. */
function useSearch(text: string): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    setAnswer(undefined);
    if (!text.trim()) return;
    let wanted = true;
    const timer = setTimeout(async () => {
      const found = await gql<{ search: SearchResult[] }>(SEARCH, { text }).then(
        (data) => ({ text, results: data.search }),
        (reason) => ({ text, results: [], error: messageOf(reason) }),
      );
      if (wanted) setAnswer(found);
    }, DEBOUNCE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [text]);
  return answer?.text === text ? answer : undefined;
}
