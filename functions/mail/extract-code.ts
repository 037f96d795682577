// Release 04fe9e7 exported these from here.
export { extractCode } from "../../actions/mail/extract-code.ts";
export { visibleText } from "../../actions/mail/text.ts";
