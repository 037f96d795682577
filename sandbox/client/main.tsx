import { createRoot } from "react-dom/client";
import { loadViewer } from "./api.ts";
import { App } from "./app.tsx";
import { settings } from "./settings.ts";

const container = document.getElementById("root");
if (!container) throw new Error("The page has no #root element.");

const viewer = settings.site === "tenant" ? await loadViewer() : null;
createRoot(container).render(<App viewer={viewer} />);
