# yaml-language-server: $schema=../schemas/action.json
# A cue of playbooks/intake-to-award.yaml.
version: 1
description: Open a request and approve it
category: intake
params:
  id: { description: The request's number }
steps:
  - goto: AWARD.REQUEST
    values: { id: "{{ params.id }}" }
    in_app: true
  - fill: AWARD.NOTE_FIELD
    with: Within budget.
  - click: AWARD.APPROVE_BUTTON
  - expect: AWARD.APPROVED_BADGE
