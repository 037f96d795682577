# yaml-language-server: $schema=../schemas/action.json
# A cue of playbooks/intake-to-award.yaml.
version: 1
description: Point out an event's lowest bid
category: sourcing
params:
  event_id: { description: The event's number }
steps:
  - goto: SOURCING.EVENT_BIDS
    values: { id: "{{ params.event_id }}" }
    in_app: true
  - read: AWARD.LOWEST_BIDDER
    save_as: winner
  - spotlight: AWARD.LOWEST_BID
    caption: "The award goes to {{ winner }}"
