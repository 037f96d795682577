# yaml-language-server: $schema=./schemas/strings.json
version: 1

# Replace a built-in string by giving its name, or add your own. `guide check --json` lists them all.
#
# selectors:
#   INTAKE:
#     NEXT_BUTTON: ['#next', 'role=button[name="Continue"]']
# texts:
#   INTAKE:
#     CONVEYOR_BELT_REQUEST: Forty laptops for the new office.
