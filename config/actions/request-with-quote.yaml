# yaml-language-server: $schema=../schemas/action.json
# A longer one, for the practice tenant. Its names are in strings/request-with-quote.yaml, and its quote in files/.
version: 1
description: Submit a request with a quote and a due date
category: intake
params:
  quote: { default: quote.pdf, description: Which of the files to attach }
  days: { type: integer, default: 14, description: How many days until it is due }
steps:
  - goto: INTAKE.DASHBOARD
    in_app: true
  - run: fill-intake-basic
  - fill: QUOTE.TITLE
    with: "{{ texts.INTAKE.CONVEYOR_BELT_TITLE }} {{ unique }}"
  - fill: QUOTE.DUE_DATE
    with: '{{ today + params.days | date: "MM/DD/YYYY" }}'
  - upload: QUOTE.ATTACH
    file: "{{ params.quote }}"
  - click: QUOTE.REVIEW
  - click: QUOTE.SUBMIT
  - expect: QUOTE.STATUS
    text: submitted
  - read: QUOTE.NUMBER
    match: 'REQ-\d+'
    save_as: number
  - if: QUOTE.APPROVE
    steps:
      - spotlight: QUOTE.APPROVE
        caption: "{{ number }} is ready to approve"
