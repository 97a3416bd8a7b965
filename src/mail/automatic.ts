import type { Headers } from "./types.js";

const ROBOT_FIELDS = ["x-autoreply", "x-autorespond", "x-autoresponder", "x-failed-recipients", "x-vacation"];
const MAIL_SYSTEM = /^(mailer[-_.]?daemon|mail[-_.]?delivery([-_.]?(sub)?system)?)(@|$)/i;
const POSTMASTER = /^post[-_.]?master(@|$)/i;
/** Some robots mark their mail with nothing but the start of the subject. */
const ROBOT_SUBJECT =
  /^(auto(matic|mated)?[ -]?(reply|response)|out of (the )?office auto-?reply|automatische antwort|abwesenheitsnotiz|réponse automatique|respuesta automática|undeliverable|undelivered mail|unzustellbar|returned mail|mail delivery failed) ?:/i;
/** A postmaster may be a person, who writes of errors and failures too. */
const FAILURE_SUBJECT =
  /undeliver|non-?deliver|not (be )?delivered|(unable|failed) to deliver|delivery (has )?(status|fail|error|report|noti|problem)|failure notice|returned (e-?)?(mail|message)|(mail|message) (system )?(error|fail|returned)/i;

/** What kind of robot wrote this, in the plural, if one did. Answering or passing on its mail could start a loop. */
export function automaticKind(headers: Headers, sender: string): string | undefined {
  const value = (name: string): string => headers.get(name)?.toLowerCase() ?? "";
  if (isAbuseReport(value("content-type"))) return "abuse reports";
  if (isBounce(headers, sender)) return "bounces";
  const isAnswer =
    /^auto-(?!generated)/.test(value("auto-submitted")) ||
    /^(auto[-_]reply|junk)$/.test(value("precedence")) ||
    ROBOT_FIELDS.some((name) => headers.has(name)) ||
    ROBOT_SUBJECT.test(value("subject"));
  if (isAnswer) return "automatic replies";
  return value("auto-submitted").startsWith("auto-generated") ? GENERATED : undefined;
}

export function isBounce(headers: Headers, sender: string): boolean {
  const type = headers.get("content-type")?.toLowerCase() ?? "";
  if (type.startsWith("multipart/report")) return !isAbuseReport(type);
  const author = headers.addresses("from")[0]?.address ?? "";
  if (sender === "" || MAIL_SYSTEM.test(sender) || MAIL_SYSTEM.test(author)) return true;
  const isPostmaster = POSTMASTER.test(sender) || POSTMASTER.test(author);
  return isPostmaster && FAILURE_SUBJECT.test(headers.get("subject")?.toLowerCase() ?? "");
}

const isAbuseReport = (type: string): boolean =>
  type.startsWith("multipart/report") && type.includes("feedback-report");

/** Lists, newsletters and older vacation programs say so in Precedence. */
export function isBulk(headers: Headers): boolean {
  return /^(bulk|list)$/i.test(headers.get("precedence") ?? "");
}

/** Such as a cron job's, which answers nothing. */
export const GENERATED = "automatic mail";
