import { type Dispatch, type SetStateAction, type SyntheticEvent, useEffect, useState } from "react";
import { gql } from "./api.ts";
import { settings } from "./settings.ts";

export interface Query<Data> {
  data: Data | undefined;
  error: string;
  setData: Dispatch<SetStateAction<Data | undefined>>;
}

export interface Submission {
  submit(event: SyntheticEvent): void;
  busy: boolean;
  error: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Turns true once the tenant's render delay has passed since the component appeared. */
export function useRenderDelay(): boolean {
  const [over, setOver] = useState(settings.renderDelayMs <= 0);
  useEffect(() => {
    const timer = setTimeout(setOver, settings.renderDelayMs, true);
    return () => clearTimeout(timer);
  }, []);
  return over;
}

/** Runs a query and holds its data back until the render delay is over. Key the component by `id`. */
export function useQuery<Data>(query: string, id?: string): Query<Data> {
  const [data, setData] = useState<Data>();
  const [error, setError] = useState("");
  const ready = useRenderDelay();
  useEffect(() => {
    gql<Data>(query, { id }).then(setData, (reason) => setError(messageOf(reason)));
  }, [query, id]);
  return { data: ready ? data : undefined, error, setData };
}

/** Makes an event handler of `work`, with its progress and its last failure. */
export function useSubmission(work: () => Promise<void>): Submission {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState("");
  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setBusy(true);
    setError("");
    work()
      .catch((reason) => setError(messageOf(reason)))
      .finally(() => setBusy(false));
  }
  return { submit, busy, error };
}
