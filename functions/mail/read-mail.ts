// Release 04fe9e7 exported these from here.
export { isListedSender } from "../../actions/mail/judge-mail.ts";
export { type Mail, readMail } from "../../actions/mail/read-mail.ts";
