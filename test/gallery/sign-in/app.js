// The tenant's front end, as Auth0's quick start has it: the cached user at once, and the API with a fresh token.
const { settings, auth0, document, location, history } = window;
const client = new auth0.Auth0Client({
  domain: settings.loginUrl,
  clientId: settings.clientId,
  authorizationParams: { redirect_uri: `${location.origin}/callback` },
  ...settings.sdk,
});
const logIn = (authorizationParams) =>
  client.loginWithRedirect({
    authorizationParams,
    appState: location.pathname === "/login" ? "/" : location.href,
  });

window.renew = () => client.getTokenSilently({ cacheMode: "off" });

/** Whom the API takes this tab for. */
window.whoAmI = async () => {
  const headers = { Authorization: `Bearer ${await client.getTokenSilently()}` };
  return (await fetch("/api/me", { headers })).json();
};

function render(user) {
  if (!user || location.pathname === "/print") return;
  document.querySelector("header").innerHTML = settings.header
    .replaceAll("EMAIL", user.email)
    .replaceAll("NAME", settings.names[user.email]);
}

async function start() {
  if (location.pathname === "/login" && settings.loginPage) {
    document.querySelector("main").innerHTML = settings.loginPage;
    return;
  }
  if (location.pathname === "/login" && settings.hasWelcome) {
    document.querySelector("main").innerHTML = '<button id="log-in">Log in</button>';
    document.querySelector("#log-in").onclick = () => logIn();
    return;
  }
  if (location.pathname === "/login") return logIn();
  if (location.pathname === "/callback")
    history.replaceState(null, "", (await client.handleRedirectCallback()).appState);
  render(await client.getUser());
  await new Promise((resolve) => setTimeout(resolve, settings.askAfterMs));
  if (!(await window.whoAmI())) throw new Error("The API refused the token.");
  render(await client.getUser());
  window.ready = true;
  while (location.search.includes("poll")) {
    await window.renew();
    await window.whoAmI();
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  window.isIdle = true;
}

start().catch(() => {
  return settings.hasWelcome ? location.assign("/login") : logIn();
});
