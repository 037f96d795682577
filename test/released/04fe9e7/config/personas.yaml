# yaml-language-server: $schema=./schemas/personas.json
version: 1

# Who a press can act as. `secret` and `password_env` name environment variables: no value belongs in this file.
personas:
  buyer:
    role: buyer
    email: buyer@demo.example
    login_method: mfa_email
    api_auth: { secret: BUYER_API_KEY }
  supplier:
    role: supplier
    email: supplier@demo.example
    login_method: mfa_email
    api_auth: { secret: SUPPLIER_API_KEY }
  # API work that names no persona runs as this one.
  service:
    role: service
    login_method: none
    api_auth: { secret: SERVICE_API_KEY }
