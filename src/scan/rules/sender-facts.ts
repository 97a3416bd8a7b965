// How far a sender stands behind a message: whether their domain vouches for it, and whether they go by its name.
import { domainProof } from "../../auth/author.js";
import { once } from "../../util/memoize.js";
import type { Mail } from "../engine/rule.js";
import { authorOf, claimsAuthorDkim, fieldOf, nameOfSite, perMessage, shownText } from "./facts.js";
import { isServiceWord, plainWordsOf } from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { isFreeHosting, tldAbuseLevel } from "./known/sites.js";
import { plainLetters } from "./text-shape.js";

/** The year in which browsers began to warn of plain HTTP. */
const FIRST_RECENT_YEAR = 2018;
/** A firm names itself at the top or in the footer. */
const ENDS_READ = 2500;
/** Shorter names occur in any text by chance. */
const SHORTEST_FOUND_IN_TEXT = 5;
/** What firms add to their name in the domain that they send from. */
const AFFIX =
  /^(?:e?mail|news|get|try|the|my|go)(?=.{4})|(?<=.{4})(?:e?mails?|news(?:letter)?|online|group|app|hq|inc)$/g;

/** Whether the mail is of a time when signatures and HTTPS were the rule. */
export const isRecent = ({ arrival }: Mail): boolean => (arrival?.getUTCFullYear() ?? 0) >= FIRST_RECENT_YEAR;

/** SPF or DKIM vouch for the author's domain. Where DNS cannot be asked, a signature in its name has to do. */
export const isVouchedFor = once(({ message, auth }: Mail): boolean => {
  const proof = domainProof(auth, authorOf(message).domain);
  return proof === "domain" || (proof === "unknown" && claimsAuthorDkim(message));
});

/** Vouched for by a domain of the sender's own that is not of a throw-away kind. */
export const isFromOwnDomain = once((mail: Mail): boolean => {
  const { site, domain } = authorOf(mail.message);
  return isVouchedFor(mail) && !isFreemail(site) && tldAbuseLevel(site) < 0.5 && !isFreeHosting(domain);
});

const squeezed = (text: string): string => plainLetters(text).replace(/[^a-z\d]+/g, "");

/** Whether the display name, or a word or the initials of it, is in the name of the author's domain. */
export const nameFitsDomain = perMessage((message): boolean => {
  const { name, site } = authorOf(message);
  const domainName = squeezed(nameOfSite(site));
  const words = plainWordsOf(name);
  const initials = words.map((word) => word.charAt(0)).join("");
  return (
    words.some((word) => word.length > 2 && !isServiceWord(word) && domainName.includes(word)) ||
    (initials.length > 1 && domainName.startsWith(initials.slice(0, 3))) ||
    squeezed(name).includes(domainName.replace(AFFIX, ""))
  );
});

/** Whether a reader meets the name of the author's domain: in the display name, the subject or the prose. */
export const namesOwnDomain = perMessage((message): boolean => {
  if (nameFitsDomain(message)) return true;
  const text = shownText(message);
  const ends = text.length > 2 * ENDS_READ ? `${text.slice(0, ENDS_READ)} ${text.slice(-ENDS_READ)}` : text;
  const prose = plainLetters(`${fieldOf(message, "subject")} ${ends}`.replace(/https?:\/\/\S+/gi, ""));
  const letters = prose.replace(/[^a-z\d]+/g, "");
  const domainName = nameOfSite(authorOf(message).site);
  return [squeezed(domainName), ...domainName.split("-").filter((part) => !isServiceWord(part))]
    .map((part) => part.replace(AFFIX, ""))
    .some((part) =>
      part.length >= SHORTEST_FOUND_IN_TEXT
        ? letters.includes(part)
        : part.length > 1 && prose.split(/[^a-z\d]+/).includes(part),
    );
});

/** The sender writes from a domain of their own, and under its name. */
export const isIdentified = (mail: Mail): boolean => isFromOwnDomain(mail) && namesOwnDomain(mail.message);
