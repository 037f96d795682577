/** Builds the apps in apps/, and serves each at /NAME. Every library is in its default set-up. */
import { basename } from "node:path";
import { build } from "esbuild";

const STRICT =
  "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; require-trusted-types-for 'script'";

const served =
  (type, body, headers = {}) =>
  (_request, response) =>
    response.writeHead(200, { "Content-Type": `${type}; charset=utf-8`, ...headers }).end(body);

/** A rig's `pages`. Those in `strict` get a CSP that allows no inline script or style. */
export async function galleryPages(names, strict = []) {
  const { outputFiles } = await build({
    entryPoints: names.map((name) => `${import.meta.dirname}/apps/${name}.jsx`),
    outdir: "served",
    write: false,
    bundle: true,
    minify: true,
    jsx: "automatic",
    tsconfigRaw: {},
    logLevel: "error",
  });
  const pages = { "/slow": (_request, response) => setTimeout(() => response.end(), 300) };
  for (const { path, text } of outputFiles) {
    pages[`/${basename(path)}`] = served(path.endsWith(".css") ? "text/css" : "text/javascript", text);
  }
  for (const name of names) {
    const style = pages[`/${name}.css`] ? `<link rel="stylesheet" href="/${name}.css">` : "";
    const html = `<!doctype html><link rel="icon" href="data:,">${style}<div id="root"></div><script src="/${name}.js"></script>`;
    pages[`/${name}`] = served("text/html", html, strict.includes(name) ? { "Content-Security-Policy": STRICT } : {});
  }
  return pages;
}

/** The cases, each on that app. */
export function on(app, cases) {
  return Object.fromEntries(
    Object.entries(cases).map(([title, each]) => [`${app}: ${title}`, { path: `/${app}`, ...each }]),
  );
}
