# yaml-language-server: $schema=../schemas/strings.json
# What approve-with-note, place-bid and show-lowest-bid name. Delete it with them and their playbook.
version: 1
paths:
  AWARD:
    REQUEST: /intake/{id}
selectors:
  AWARD:
    NOTE_FIELD: '[data-test="approval-note"]'
    APPROVE_BUTTON: '[data-test="approve"]'
    APPROVED_BADGE: '[data-test="approved"]'
    AMOUNT_FIELD: '[data-test="bid-amount"]'
    BID_BUTTON: '[data-test="place-bid"]'
    LOWEST_BID: '[data-test="bid-row"].lowest'
    LOWEST_BIDDER: '.lowest [data-test="bid-supplier"]'
