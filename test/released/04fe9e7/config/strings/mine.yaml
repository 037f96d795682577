selectors:
  MINE:
    FIELD: '[data-test="intake-description"]'
