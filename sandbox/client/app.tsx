import { Fragment, type ReactNode } from "react";
import type { Caller } from "../accounts.ts";
import { Redirect, usePath } from "./router.tsx";
import { EventScreen } from "./screens/event.tsx";
import { EventList, SupplierHome } from "./screens/event-list.tsx";
import { IntakeDashboard } from "./screens/intake-dashboard.tsx";
import { Login, LoginCallback } from "./screens/login.tsx";
import { Mailbox } from "./screens/mailbox.tsx";
import { Payables } from "./screens/payables.tsx";
import { RequestScreen } from "./screens/request.tsx";
import { settings } from "./settings.ts";
import { Banner, Doorway, Shell } from "./shell.tsx";
import { NotFound } from "./ui.tsx";

export function App({ viewer }: { viewer: Caller | null }): ReactNode {
  const path = usePath().replace(/(?<=.)\/$/, "");
  return (
    <>
      <Banner />
      {frameFor(path, viewer)}
    </>
  );
}

function frameFor(path: string, viewer: Caller | null): ReactNode {
  if (settings.site === "login") return <Login />;
  if (path === "/login/callback") return <LoginCallback />;
  if (path === "/login") {
    if (viewer) return <Redirect to="/" />;
    return settings.loginUrl === settings.tenantUrl ? <Login /> : <Redirect to={`${settings.loginUrl}/login`} />;
  }
  if (!viewer && settings.requireSignIn) {
    if (path !== "/mailbox") return <Redirect to="/login" />;
    return (
      <Doorway wide>
        <Mailbox />
      </Doorway>
    );
  }
  const [, section = "", id, part] = path.split("/");
  // An event keeps its heading and tabs from one tab to the next; any other change of address is a new screen.
  const key = section === "sourcing" ? `${section}/${id}` : path;
  return (
    <Shell viewer={viewer} section={section || "intake"}>
      <Fragment key={key}>{screenFor(section || "intake", id, part, viewer?.company)}</Fragment>
    </Shell>
  );
}

/** `company` is set for a supplier. */
function screenFor(section: string, id?: string, part?: string, company?: string): ReactNode {
  switch (section) {
    case "intake":
      if (company) return <SupplierHome company={company} />;
      return id ? <RequestScreen id={id} step={part} /> : <IntakeDashboard />;
    case "sourcing":
      return id ? <EventScreen id={id} part={part} isSupplier={Boolean(company)} /> : <EventList />;
    case "payables":
      return company ? <SupplierHome company={company} /> : <Payables />;
    case "mailbox":
      return <Mailbox />;
    default:
      return <NotFound what="That page" />;
  }
}
