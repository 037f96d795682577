# yaml-language-server: $schema=./schemas/hosts.json
version: 1

# One entry for each demo machine. Its agent needs a key: `guide key create NAME --agent ID`.
hosts:
  # The presenter's own Chrome, at its debugging port as the agent sees it.
  desktop: { kind: cdp, host: 127.0.0.1, port: 9222 }
  # A browser with no window, which the agent launches.
  lab: { kind: headless, browser: chromium }
