# yaml-language-server: $schema=../schemas/playbook.json
# A whole demo on the practice tenant, walked by one Next key. `npm start` runs it.
version: 1
title: From request to award
values: { company: Acme, tag: "{{ unique }}" }
cues:
  - title: The buyer asks for belts
    notes: Ask how they take requests today, and where the quotes end up.
    run: request-with-quote
    persona: buyer
    save_as: request
  - title: The manager approves
    notes: Nothing was typed twice. The quote and the due date came with the request.
    run: approve-with-note
    persona: manager
    params: { id: "{{ request.number }}" }
  - title: Sourcing opens an event
    notes: This one goes through the API, so the screen stays as it is.
    run: create-sourcing-event
    persona: buyer
    params: { name: "Belts for {{ values.company }} {{ values.tag }}" }
    save_as: event
  - title: Three suppliers are invited
    notes: Ask how many suppliers they usually hear from.
    run: add-three-suppliers
    persona: buyer
    params: { event_id: "{{ event.id }}" }
  - title: A supplier bids
    notes: A supplier sees only its own bid.
    run: place-bid
    persona: supplier
    params: { event_id: "{{ event.id }}", amount: 45750 }
  - title: The lowest bid wins
    run: show-lowest-bid
    persona: buyer
    params: { event_id: "{{ event.id }}" }
  - title: The invoice matches
    notes: Order, receipt and invoice agree, so it is paid with no one touching it.
    run: run-three-way-match
    persona: buyer
  - title: Questions
reset:
  - title: Withdraw the request
    run: update-request-status
    params: { id: "{{ request.number }}", status: rejected }
  - run: open-intake-dashboard
    persona: buyer
