// Whether a message is a list post, a reply or a bounce. Anyone can type the fields that claim so; only what is proved
// may excuse a message from a rule.
import { siteOf } from "../../auth/author.js";
import type { Authentication } from "../../auth/results.js";
import { registeredDomain } from "../../mail/domains.js";
import type { Message } from "../../mail/types.js";
import { once } from "../../util/memoize.js";

const MAX_TEXT_READ = 32 * 1024;
const MAX_FIELD_READ = 500;

interface Proofs {
  /** The author has logged in, or is an authenticated correspondent, so their claims are believed. */
  author: boolean;
  /** It answers our mail. */
  reply: boolean;
  /** A list that we have written to sent it. */
  list: boolean;
  /** It reports on our mail. */
  bounce: boolean;
  /** The domains whose DKIM signatures hold. Undefined if they could not be checked. */
  signers: readonly string[] | undefined;
  /** It was saved from a list's archive. */
  readonly archive: boolean;
}

/** Filled in before the filters run: by the scanner, and by the trust rules, which are pre-filters. */
export const proofsOf = once(
  (message: Message): Proofs => ({
    author: false,
    reply: false,
    list: false,
    bounce: false,
    signers: undefined,
    archive: archivedAuthorOf(message) !== undefined,
  }),
);

/** DNS was away, as for mail scanned offline. A limit does not count, since the sender can bring it about. */
export const isUnchecked = ({ dmarc, limitsHit }: Authentication): boolean =>
  dmarc.status === "temperror" && limitsHit.length === 0;

export function noteAuthentication(message: Message, auth: Authentication, isLogin: boolean): void {
  const standing = auth.dkim.filter(({ status }) => status === "pass" || status === "temperror");
  proofsOf(message).author = isLogin;
  proofsOf(message).signers = isUnchecked(auth) ? undefined : standing.map(({ domain }) => registeredDomain(domain));
}

const ARCHIVED_AUTHOR = /^([^\s@]+) at ([^\s@]+\.[^\s@]+) \((.*)\)$/;

/** Mailman's archives disguise the author and drop most fields. Mail that arrives always has a Received field. */
export const archivedAuthorOf = once(({ headers }: Message) => {
  if (headers.has("received")) return undefined;
  const [, name, domain = "", shown = ""] =
    ARCHIVED_AUTHOR.exec(headers.get("from")?.slice(0, MAX_FIELD_READ) ?? "") ?? [];
  return name ? { name: shown, address: `${name}@${domain}`, domain: domain.toLowerCase() } : undefined;
});

const LIST_FIELDS = ["list-post", "x-beenthere", "x-mailing-list", "mailing-list"];
const ADDRESS = /(?<![\w.+=-])[\w.+=-]{1,64}@[\w.-]{1,253}/;

/** The address for posts, if the message claims to come from a list that its members can post to. */
export const claimedList = once(({ headers }: Message): { address: string; site: string } | undefined => {
  for (const name of LIST_FIELDS) {
    const field = headers.get(name);
    const address = field && ADDRESS.exec(field.slice(0, MAX_FIELD_READ))?.[0].toLowerCase();
    if (address) return { address, site: siteOf(address) };
  }
  return undefined;
});

export const claimsList = (message: Message): boolean => Boolean(claimedList(message) ?? archivedAuthorOf(message));

export const claimsThread = ({ headers }: Message): boolean => headers.has("in-reply-to") || headers.has("references");

const QUOTATION = /^>.*\n>|wrote:[ \t]*$|^-{2,40} ?(?:Original|Forwarded) Message|^From: .*\n(?:Sent|Date): /im;

export const hasQuotation = once(({ texts }: Message) =>
  texts.some(({ text, html }) => html?.tags.has("blockquote") || QUOTATION.test(text.slice(0, MAX_TEXT_READ))),
);

export function isDiscussionList(message: Message): boolean {
  const { list, archive, author } = proofsOf(message);
  return list || archive || (author && claimsList(message));
}

/** Whether what the message marks as quoted is taken to be someone else's. */
export function isBelieved(message: Message): boolean {
  const { author, reply, bounce, list, archive } = proofsOf(message);
  return author || reply || bounce || list || archive;
}

export const isThreaded = (message: Message): boolean => isBelieved(message) && claimsThread(message);

export const isQuotingReply = (message: Message): boolean => isThreaded(message) && hasQuotation(message);

export const isOwnBounce = (message: Message): boolean => proofsOf(message).bounce;

/** Proved list posts, replies and bounces. They carry other people's addresses, links and words, so many rules skip them. */
export const isConversation = (message: Message): boolean =>
  isBelieved(message) && (isDiscussionList(message) || isQuotingReply(message) || isOwnBounce(message));
