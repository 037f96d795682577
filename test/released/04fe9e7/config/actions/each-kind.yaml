description: Use what a step file could
params:
  titles: { type: list, default: [Belts, Toner] }
  today: { type: string, default: Monday }
steps:
  - for_each: "{{ params.titles }}"
    steps:
      - run: create-intake-request
        params: { title: "{{ item }} for {{ params.today }}" }
  - graphql: INTAKE.GET_REQUEST
    variables: { id: REQ-1001 }
    save_as: now
  - goto: INTAKE.DASHBOARD
  - hover: MINE.FIELD
  - fill: MINE.FIELD
    with: "After {{ now.intakeRequest.id }}"
  - press: End
  - pause: 1
  - click: INTAKE.NEXT_BUTTON
