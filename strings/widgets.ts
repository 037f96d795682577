export const selectors = {
  WIDGETS: {
    /** An entry in the open list of an ARIA combobox. */
    OPTION: ['role=option[name="{option}"]', '[role="option"][data-value="{option}"]'],
    /** A list that stays open after a choice. */
    MULTIPLE_CHOICE_LIST: '[role="listbox"][aria-multiselectable="true"]',
  },
};
