# yaml-language-server: $schema=../schemas/strings.json
# The elements that actions/request-with-quote.yaml names. Delete the two files together.
version: 1
selectors:
  QUOTE:
    TITLE: '[data-test="intake-title"]'
    DUE_DATE: '[data-test="intake-due-date"]'
    ATTACH: '[data-test="intake-drop"]'
    REVIEW: '[data-test="intake-continue"]'
    SUBMIT: '[data-test="intake-submit"]'
    STATUS: '[data-test="request-status"]'
    NUMBER: '[data-test="eyebrow"]'
    APPROVE: '[data-test="approve"]'
