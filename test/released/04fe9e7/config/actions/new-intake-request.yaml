# yaml-language-server: $schema=../schemas/action.json
# A button of your own. The file's name is the action's id.
version: 1
description: Open the dashboard and start a request
category: intake
steps:
  - goto: INTAKE.DASHBOARD
  - run: fill-intake-basic
