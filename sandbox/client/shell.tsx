import type { ReactNode } from "react";
import type { Caller } from "../accounts.ts";
import { signOut } from "./api.ts";
import { useSubmission } from "./hooks.ts";
import { Link } from "./router.tsx";
import { GlobalSearch } from "./search.tsx";
import { Icon, type IconName, Problem } from "./ui.tsx";

type Entry = [section: string, name: string, icon: IconName];

const BUYER_MENU: Entry[] = [
  ["intake", "Intake", "intake"],
  ["sourcing", "Sourcing", "sourcing"],
  ["payables", "Payables", "payables"],
  ["mailbox", "Mailbox", "mail"],
];
const SUPPLIER_MENU: Entry[] = [
  ["intake", "Home", "home"],
  ["sourcing", "Invitations", "sourcing"],
  ["mailbox", "Mailbox", "mail"],
];

export function Banner(): ReactNode {
  return (
    <div className="banner" data-test="practice-banner">
      <strong>Practice tenant</strong> Sample data only. This is not Raindrop.
    </div>
  );
}

export function Shell(props: { viewer: Caller | null; section: string; children: ReactNode }): ReactNode {
  const isSupplier = props.viewer?.role === "supplier";
  return (
    <div className={isSupplier ? "shell supplier" : "shell"}>
      <aside className="sidebar">
        <Brand name={isSupplier ? "Supplier portal" : "Procurement"} />
        <nav>
          {(isSupplier ? SUPPLIER_MENU : BUYER_MENU).map(([section, name, icon]) => (
            <Link key={section} to={`/${section}`} aria-current={section === props.section ? "page" : undefined}>
              <Icon name={icon} />
              {name}
            </Link>
          ))}
        </nav>
      </aside>
      <header className="topbar">
        <GlobalSearch />
        {props.viewer ? <SignedInUser viewer={props.viewer} /> : <GuestUser />}
      </header>
      <main>{props.children}</main>
    </div>
  );
}

/** The frame for visitors who have not been let in. */
export function Doorway({ wide = false, children }: { wide?: boolean; children: ReactNode }): ReactNode {
  return (
    <main className={wide ? "doorway wide" : "doorway"}>
      <Brand name="Procurement" />
      {children}
    </main>
  );
}

function Brand({ name }: { name: string }): ReactNode {
  return (
    <div className="brand">
      <Icon name="drop" />
      {name}
    </div>
  );
}

function SignedInUser({ viewer }: { viewer: Caller }): ReactNode {
  const { submit, busy, error } = useSubmission(signOut);
  return (
    <div className="user">
      <Problem message={error} />
      <span className="avatar">{viewer.email.charAt(0)}</span>
      <span data-test="current-user">{viewer.email}</span>
      <button type="button" className="quiet" data-test="sign-out" disabled={busy} onClick={submit}>
        Sign out
      </button>
    </div>
  );
}

function GuestUser(): ReactNode {
  return (
    <div className="user">
      <span className="avatar">G</span>
      <span>Guest</span>
      <Link to="/login" className="button quiet">
        Sign in
      </Link>
    </div>
  );
}
