import type { ComponentProps, ReactNode } from "react";
import { Link } from "./router.tsx";

const ICONS = {
  drop: "M12 3c4.5 5.4 6.5 8.5 6.5 11.5a6.5 6.5 0 0 1-13 0C5.5 11.5 7.5 8.4 12 3z",
  home: "M4 11l8-7 8 7v9h-5v-6H9v6H4z",
  intake: "M6 3h8l4 4v14H6zM14 3v4h4M9 12h6M9 16h6",
  sourcing: "M4 20h16M7 16v-5M12 16V5M17 16V8",
  payables: "M3 6h18v12H3zM3 10h18M7 14h4",
  mail: "M3 6h18v12H3zM3 7l9 6 9-6",
  search: "M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM16 16l4.5 4.5",
};

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

export function Heading(props: { eyebrow: string; title: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <header className="heading">
      <div>
        <p className="eyebrow" data-test="eyebrow">
          {props.eyebrow}
        </p>
        <h1>{props.title}</h1>
      </div>
      {props.children}
    </header>
  );
}

export function Pill({ status, ...props }: ComponentProps<"span"> & { status: string }): ReactNode {
  return (
    <span className={`pill ${status}`} {...props}>
      {props.children ?? status}
    </span>
  );
}

/** A labelled, controlled input. */
export function Field({
  label,
  onValue,
  ...props
}: ComponentProps<"input"> & { label: string; onValue(value: string): void }): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <input type="text" autoComplete="off" {...props} onChange={(event) => onValue(event.target.value)} />
    </label>
  );
}

export function Table({ columns, children }: { columns: string[]; children: ReactNode }): ReactNode {
  return (
    <div className="table">
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column}>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

export function Figure({ name, value }: { name: string; value: number }): ReactNode {
  return (
    <div className="card figure">
      <span>{name}</span>
      <strong>{value}</strong>
    </div>
  );
}

export function Problem({ message, ...props }: ComponentProps<"p"> & { message: string }): ReactNode {
  if (!message) return null;
  return (
    <p className="problem" role="alert" {...props}>
      {message}
    </p>
  );
}

/** Stands in for content that has not arrived, or says why it will not. */
export function Pending({ error = "" }: { error?: string }): ReactNode {
  return error ? <Problem message={error} /> : <div className="skeleton" aria-busy="true" />;
}

export function NotFound({ what }: { what: string }): ReactNode {
  return (
    <div className="card empty" data-test="not-found">
      <h2>{what} was not found</h2>
      <Link to="/">Back to the home screen</Link>
    </div>
  );
}
