export const selectors = {
  WIDGETS: {
    /** An entry in a box's own open list, where its text alone doesn't tell it. */
    OPTION: ['role=option[name="{option}"]', '[role="option"][data-value="{option}"]'],
    /** A list that stays open after a choice. */
    MULTIPLE_CHOICE_LIST: '[role="listbox"][aria-multiselectable="true"]',
    /** Close buttons of things that pop up at any time. One is clicked when it is in a step's way. */
    DISMISS: [],
  },
};
