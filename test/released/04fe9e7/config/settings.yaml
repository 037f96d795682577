# yaml-language-server: $schema=./schemas/settings.json
version: 1

# Your tenant. These point at the practice tenant that `guide sandbox` serves.
raindrop_base_url: http://127.0.0.1:4100
raindrop_graphql_url: http://127.0.0.1:4100/gql

# The machine that a press goes to when it names none. See hosts.yaml.
default_browser_host_id: desktop

# Other origins that sign-in passes through, such as https://login.tenant.example.
login_origins: []

# Addresses or domains whose mail may carry a sign-in code. Cover both its From address and its envelope sender.
mfa_senders: [sandbox.example]

# Addresses or CIDR ranges that may press. Empty allows all.
allowed_ips: []

# instant, or natural: scrolls, highlights and types as a person would.
pace: instant

# An identical press within this many milliseconds joins the first.
double_press_ms: 500
