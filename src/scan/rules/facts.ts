// Facts about a message that several rules need, each computed once. A "site" is a registered domain.

import { MAX_HOST_LENGTH, registeredDomain } from "../../mail/domains.js";
import type { Message } from "../../mail/types.js";
import { isPublicAddress } from "../../net/networks.js";
import { type Known, once } from "../../util/memoize.js";
import type { Mail, Rule } from "../engine/rule.js";
import { archivedAuthorOf, claimsList, isUnchecked, proofsOf } from "./conversation.js";

export { isConversation, isDiscussionList, isOwnBounce, isQuotingReply, isThreaded } from "./conversation.js";

/** How much of a text the rules on its form read. */
export const MAX_TEXT_READ = 32 * 1024;
/** How much of a subject, name or other short field they read. */
export const MAX_FIELD_READ = 500;
/** No rule tells one longer text from another. */
const LONG_PROSE = 2000;
const MAX_RECIPIENTS_READ = 5;
const MAX_SIGNATURES_READ = 10;

/** Computes a fact at most once for each message. */
export const perMessage = <Fact extends Known>(compute: (message: Message) => Fact) => once(compute);
export const perMail = <Fact extends Known>(compute: (mail: Mail) => Fact) => once(compute);

/** Gives each rule that guard, unless it has its own. */
export const onlyIf = (guard: Rule["onlyIf"], rules: readonly Rule[]): Rule[] =>
  rules.map((rule) => ({ onlyIf: guard, ...rule }));

/** The set of the words in a text, split at white space. */
export function setOf(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** Counts no further than `most`. The pattern is global, and matches no empty string. */
export function countOf(pattern: RegExp, text: string, most = Infinity): number {
  let count = 0;
  pattern.lastIndex = 0;
  while (count < most && pattern.test(text)) count++;
  return count;
}

export function fieldOf({ headers }: Message, name: string): string {
  return headers.get(name)?.slice(0, MAX_FIELD_READ) ?? "";
}

export const htmlPartOf = perMessage(({ texts }) => texts.find(({ html }) => html));

/** What a mail program shows: the HTML if there is any. */
export const shownText = perMessage((message) => {
  const { texts } = message;
  const shown = htmlPartOf(message) ? texts.filter(({ html }) => html) : texts;
  return shown
    .map(({ text }) => text.slice(0, MAX_TEXT_READ).trim())
    .join("\n")
    .slice(0, MAX_TEXT_READ);
});

const lengthAsProse = (text: string): number =>
  text
    .replace(/https?:\/\/\S+/gi, "")
    .replace(/\s{2,}/g, " ")
    .trim().length;

/** The length of the shown text without its URLs and spare white space. It is exact only if the text is not long. */
export const proseLength = perMessage((message) => {
  const text = shownText(message);
  const ofStart = lengthAsProse(text.slice(0, 1.5 * LONG_PROSE));
  return ofStart >= LONG_PROSE || text.length <= 1.5 * LONG_PROSE ? ofStart : lengthAsProse(text);
});

export interface Address {
  /** In lower case, as are the others. */
  readonly address: string;
  readonly localPart: string;
  /** The registered domain, or "". */
  readonly site: string;
}

export function addressOf(written: string): Address {
  const address = written.slice(0, MAX_FIELD_READ).toLowerCase();
  const at = address.lastIndexOf("@");
  if (at < 0) return { address, localPart: address, site: "" };
  return { address, localPart: address.slice(0, at), site: registeredDomain(address.slice(at + 1)) };
}

export const authorOf = perMessage((message) => {
  const from = archivedAuthorOf(message) ?? message.from;
  const { address, localPart, site } = addressOf(from?.address ?? "");
  return {
    address,
    localPart,
    site,
    /** In ASCII. */
    domain: from?.domain.slice(-MAX_HOST_LENGTH) ?? "",
    name: from?.name.slice(0, MAX_FIELD_READ) ?? "",
  };
});

/** The envelope sender. */
export const senderOf = perMail(({ session }) => addressOf(session.sender ?? ""));

export const hasHtml = ({ message }: Mail): boolean => htmlPartOf(message) !== undefined;
export const hasDisplayName = ({ message }: Mail): boolean => authorOf(message).name !== "";
export const hasReplyTo = ({ message }: Mail): boolean => message.headers.has("reply-to");
export const hasMailer = ({ message: { headers } }: Mail): boolean =>
  headers.has("x-mailer") || headers.has("user-agent");

/** "example" of "example.co.uk". */
export function nameOfSite(site: string): string {
  const dot = site.indexOf(".");
  return dot < 0 ? site : site.slice(0, dot);
}

const claimedSigners = ({ headers }: Message): string[] =>
  [...headers.raw("dkim-signature"), ...headers.raw("domainkey-signature")]
    .slice(0, MAX_SIGNATURES_READ)
    .flatMap((signature) => /(?:^|;)\s{0,20}d\s{0,20}=\s{0,20}([\w.-]{1,253})/.exec(signature)?.[1] ?? [])
    .map((domain) => registeredDomain(domain.toLowerCase()));

/** The sites whose signatures hold. Only where DNS cannot say, as for mail scanned offline, is a signature taken on trust. */
export const signersOf = (message: Message): readonly string[] => proofsOf(message).signers ?? claimedSigners(message);

export const claimsAuthorDkim = perMessage((message) =>
  signersOf(message).some((site) => nameOfSite(site) === nameOfSite(authorOf(message).site)),
);

/** The first few envelope recipients, and a sole address in To, since forwarding changes the envelope. */
export const recipientsOf = perMail((mail): Address[] => {
  const to = claimsList(mail.message) ? [] : mail.message.headers.addresses("to");
  const written = mail.session.recipients.slice(0, MAX_RECIPIENTS_READ);
  if (to[0] && !to[1]) written.push(to[0].address);
  const addresses = written.filter((address, index) => written.indexOf(address) === index).map(addressOf);
  return addresses.filter(({ localPart, site }) => localPart && site);
});

/** Whether the client has a public address. Rules on the client skip loopback and private networks. */
export const isFromOutside = perMail(({ session }) => session.ip !== undefined && isPublicAddress(session.ip));

/** Whether From names one of our domains, truthfully or not. */
export const claimsOurDomain = perMail(({ message, isOurs }) => isOurs(authorOf(message).domain));

const passesOf = ({ auth: { spf, dkim } }: Mail): string[] =>
  [...dkim.filter(({ unsignedBytes }) => unsignedBytes === 0), ...(spf ? [spf] : [])]
    .filter(({ status }) => status === "pass")
    .map(({ domain }) => domain);

/** Whether SPF, DKIM or the client's confirmed name shows that the mail has passed this site. */
export function isSentBy(mail: Mail, site: string): boolean {
  const { rdns, fcrdns } = mail.session;
  return [...passesOf(mail), ...(rdns && fcrdns === "pass" ? [rdns] : [])].some(
    (name) => registeredDomain(name) === site,
  );
}

/** Unlike `provenAuthor`, a pass for any of our domains will do. */
export const isVouchedAsOurs = (mail: Mail): boolean => passesOf(mail).some(mail.isOurs);

/** From names our domain, and the mail comes from outside with nothing to vouch for it. DNS that is away proves nothing. */
export function forgesOurDomain(mail: Mail): boolean {
  if (!claimsOurDomain(mail) || !isFromOutside(mail) || isVouchedAsOurs(mail)) return false;
  return !isUnchecked(mail.auth) && mail.auth.dmarc.status !== "pass" && mail.auth.dmarc.status !== "permerror";
}
