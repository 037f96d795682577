export const selectors = {
  NAVIGATION: {
    GLOBAL_SEARCH: '[data-test="global-search"]',
    FIRST_RESULT: '[data-test="search-result"]:first-child',
  },
};

export const paths = { NAVIGATION: { HOME: "/" } };

export const texts = { NAVIGATION: { SEARCH_QUERY: "conveyor" } };
