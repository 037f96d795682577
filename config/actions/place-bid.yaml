# yaml-language-server: $schema=../schemas/action.json
# A cue of playbooks/intake-to-award.yaml.
version: 1
description: Bid on an event, as a supplier
category: sourcing
params:
  event_id: { description: The event's number }
  amount: { type: number, default: 45750 }
steps:
  - goto: SOURCING.EVENT_BIDS
    values: { id: "{{ params.event_id }}" }
    in_app: true
  - fill: AWARD.AMOUNT_FIELD
    with: "{{ params.amount }}"
  - click: AWARD.BID_BUTTON
  - expect: SOURCING.BID_ROW
