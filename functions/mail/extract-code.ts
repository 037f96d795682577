export { extractCode } from "../../actions/mail/extract-code.ts";
export { visibleText } from "../../actions/mail/text.ts";
