export const selectors = {
  AUTH: {
    EMAIL_INPUT: '[data-test="login-email"]',
    SEND_CODE_BUTTON: '[data-test="login-send-code"]',
    CODE_INPUT: '[data-test="login-code"]',
    PASSWORD_INPUT: '[data-test="login-password"]',
    SUBMIT_BUTTON: '[data-test="login-submit"]',
    ERROR: '[data-test="login-error"]',
    /** A screen of the tenant's own that shows the user before their sign-in has ended. */
    UNFINISHED: '[data-test="login-unfinished"]',
    CURRENT_USER: '[data-test="current-user"]',
  },
};

export const paths = { AUTH: { LOGIN: "/login" } };
