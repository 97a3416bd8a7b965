// Rules for links that are disguised as something else.
import { parse } from "tldts";
import { registeredDomain } from "../../mail/domains.js";
import type { Finding, Hit, Mail, Rule } from "../engine/rule.js";
import { pages, urls } from "./examples.js";
import { authorOf, isConversation, MAX_FIELD_READ, nameOfSite, onlyIf, proseLength, recipientsOf } from "./facts.js";
import { brandImitatedBy } from "./impersonation.js";
import { brandBaitedIn, brandNamedIn, isBrandSite, isOwnedBy, mayBelongTo } from "./known/brands.js";
import { isClickTracker, tldAbuseLevel } from "./known/sites.js";
import {
  everyHostOf,
  everyTargetOf,
  findingsIn,
  hasForeignLinks,
  hasLinks,
  hostsOf,
  isCounted,
  isThrowawayHost,
  isTracked,
  placed,
  type Target,
} from "./link-facts.js";
import { isFromOwnDomain, isIdentified } from "./sender-facts.js";

const group = "links";
const MOST_LINKS_OF_A_LURE = 5;
const LONGEST_ONE_LINER = 160;
const LABEL_AS_URL = /^(https?:\/\/|www\.)?((?:[a-z\d-]{1,63}\.){1,8}[a-z]{2,24})(?:[/?:]\S*)?$/i;
const ACCOUNT_ACTION =
  /\b(?:verify|validate|re-?activate|unlock|restore|release|upgrade|(?:log|sign) ?(?:in|on)|(?:confirm|update|secure) (?:now|here|(?:your |my )?(?:account|e-?mail|password|identity|payment|billing|info))|keep (?:my |the )?(?:same|current)|(?:view|open|review|access) (?:the |your )?(?:document|file|fax|voice|invoice|message)|renew|claim|redeem|best[aä]tigen|verifizieren|aktualisieren|anmelden|bevestig|inloggen|v[eé]rifi[ceq]|confirm[ae]r|mettre à jour|a[ct]{1,2}ualiz|regulariz|resgat|acessar|acceder|accedi)|ログイン|確認|更新|登录|验证|подтвердить/i;
const PLAIN_AUTHORITY = /^https?:\/\/[\w.-]{1,253}(?:[/?#]|$)/;
const UNSUBSCRIBE = /unsub|opt-?out|preferences|subscription|remove|manage|profile/i;

function mislabelled(mail: Mail, target: Target): Hit | undefined {
  const { label, domain, path, host } = target;
  const [, prefix, shownHost] = LABEL_AS_URL.exec(label.slice(0, MAX_FIELD_READ).trim()) ?? [];
  // Without a prefix, "README.md" is as good a host name as any.
  if (!shownHost || !(prefix || /\.(?:com|org|net|gov)$/i.test(shownHost)) || !parse(shownHost).domain)
    return undefined;
  const shown = registeredDomain(shownHost);
  if (shown === domain || (isBrandSite(shown) && isBrandSite(domain))) return undefined;
  const evidence = placed(target, `${shownHost} leads to ${host}`);
  if (isThrowawayHost(target)) return { evidence };
  const isRedirect = isTracked(target) || host === "t.co" || !target.isForeign || path.toLowerCase().includes(shown);
  // Nobody is misled by a firm that shows its own address.
  if (shown === authorOf(mail.message).site && isFromOwnDomain(mail)) return undefined;
  if (isCounted(mail, target) && !isBrandSite(shown)) return undefined;
  if (isRedirect || nameOfSite(shown) === nameOfSite(domain)) return undefined;
  return { evidence, weight: isBrandSite(shown) && prefix ? 0.75 : 0.35 };
}

function carriesRecipient(mail: Mail): Finding {
  const suspects = everyTargetOf(mail.message).filter(({ isForeign, path }) => isForeign || path.includes("#"));
  if (suspects.length === 0 || isConversation(mail.message)) return false;
  const spellings = recipientsOf(mail).flatMap(({ address }) => [
    address,
    address.replace("@", "%40"),
    // The last characters depend on what follows.
    Buffer.from(address).toString("base64").slice(0, -4),
  ]);
  // Newsletters mark each of their many links in this way.
  const inQuery = everyTargetOf(mail.message).length > MOST_LINKS_OF_A_LURE ? 0.15 : 0.6;
  return findingsIn(suspects, (target) => {
    const { path, label, host, hidden } = target;
    const spelling = spellings.find((one) => one.length > 6 && path.includes(one));
    if (!spelling || UNSUBSCRIBE.test(path) || UNSUBSCRIBE.test(label)) return undefined;
    // After "#" only a script on the page sees it, which fills in a login form.
    if (path.includes(`#${spelling}`)) return { evidence: placed(target, host) };
    if (!target.isForeign || isCounted(mail, target)) return undefined;
    // A mailing service's redirector hides whether the link is one to unsubscribe.
    return hidden?.source === "redirect" ? undefined : { evidence: placed(target, host), weight: inQuery };
  });
}

export const linkSpoofingRules: Rule[] = onlyIf(hasLinks, [
  {
    name: "PHISHING",
    group,
    score: 4,
    description: "A link shows one web address, but leads to another.",
    check: (mail) =>
      findingsIn(everyTargetOf(mail.message), (target) =>
        target.label.includes(".") ? mislabelled(mail, target) : undefined,
      ),
    examples: pages(
      [
        '<a href="https://host.example/x">https://www.paypal.com/</a>',
        '<a href="http://203.0.113.5/">www.example.net</a>',
      ],
      [
        '<a href="https://example.list-manage.com/track/click?u=1">www.shop.example</a>',
        '<a href="https://news.example.net/c/4711">https://blog.example/post</a>',
        '<a href="https://host.example/x">README.md</a>',
      ],
    ),
  },
  {
    name: "URL_OBFUSCATED",
    group,
    score: 3.2,
    description:
      "A link disguises the site that it leads to, with a false name in front of it or by writing it in codes.",
    check: ({ message }) =>
      findingsIn(everyTargetOf(message), (target) => {
        const { written, host, isAddress } = target;
        if (!isAddress && PLAIN_AUTHORITY.test(written)) return undefined;
        const authority = /^https?:\/\/([^/?#\\]*)/i.exec(written.slice(0, MAX_FIELD_READ))?.[1] ?? "";
        const hasDecoy = /^[^:@]*[.%\u2215\u2044][^@]*@/.test(authority.slice(0, 200)) && !isConversation(message);
        const isCoded = /%[46-7][\da-f]|%2e|[\u2460-\u24ff\u{1d400}-\u{1d7ff}]/iu.test(authority);
        const isRespelt = isAddress && /^[\dx.a-f]+$/i.test(authority) && authority !== host;
        return hasDecoy || isCoded || isRespelt ? placed(target, written) : undefined;
      }),
    examples: urls(
      ["https://bank.example@host.example/", "http://3405803781/", "http://%68ost.example/"],
      ["https://user:secret@host.example/", "https://host.example/@kim"],
    ),
  },
  {
    name: "URL_BRAND_IN_HOST",
    group,
    score: 2.6,
    description: "A link's host name contains or imitates the name of a company or site that it does not belong to.",
    check: ({ message }) =>
      findingsIn(everyHostOf(message), (target) => {
        const { host, domain } = target;
        if (isBrandSite(domain) || target.isAddress) return undefined;
        if (
          brandImitatedBy(domain) ||
          (/^(?:[\w-]+\.)+(?:com|org|net)[.-][\w-]+\.[\w.-]{5}/.test(host) && !isTracked(target))
        )
          return placed(target, host);
        // The rules on the sender judge the sender's own domain.
        if (!target.isForeign || isClickTracker(host)) return undefined;
        const brand = brandNamedIn(host) ?? brandBaitedIn(domain);
        if (!brand || isOwnedBy(brand, domain) || isOwnedBy(brand, authorOf(message).site)) return undefined;
        return { evidence: placed(target, host), weight: mayBelongTo(brand, domain) ? 0.3 : 0.7 };
      }),
    examples: urls(
      ["https://paypal.login.example/", "https://www.bank.com.secure.example/", "https://netfllx.example/"],
      ["https://www.paypal.com/", "https://apple.farm.example/", "https://www.example.com.au/"],
    ),
  },
  {
    name: "URL_HAS_RCPT",
    group,
    score: 3,
    description: "A link contains the recipient's mail address, which fake login pages use to fill in their form.",
    check: carriesRecipient,
    examples: urls(
      ["https://host.example/#kim@example.org", "https://host.example/?e=a2ltQGV4YW1wbGUub3Jn"],
      ["https://host.example/unsubscribe?e=kim@example.org", "https://example.net/confirm?e=kim@example.org"],
    ),
  },
  {
    name: "URL_FOREIGN_ACCOUNT_ACTION",
    group,
    score: 1.8,
    description:
      "A link that says to log in, verify something or open a document leads to a site that is unrelated to the sender.",
    onlyIf: hasForeignLinks,
    check(mail) {
      const { message } = mail;
      if (isConversation(message)) return false;
      const isUnrelated = (target: Target): boolean =>
        isThrowawayHost(target) || !(isCounted(mail, target) || isBrandSite(target.domain));
      return everyTargetOf(message)
        .filter(({ isForeign, label }) => isForeign && label.length < 60 && ACCOUNT_ACTION.test(label))
        .filter(isUnrelated)
        .map((target) => ({
          evidence: placed(target, `"${target.label}" leads to ${target.host}`),
          // Firms leave their invoices and logins to services.
          weight: isIdentified(mail) && !isThrowawayHost(target) ? 0.45 : 1,
        }));
    },
    examples: pages(
      ['<a href="https://host.example/">Verify account</a>'],
      ['<a href="https://id.example.net/">Sign in</a>'],
    ),
  },
  {
    name: "URL_WITH_LITTLE_TEXT",
    group,
    score: 3,
    description:
      "The message is just a line or two with a link to another site. It scores more if the link leads to a throw-away site or a PHP script.",
    onlyIf: hasForeignLinks,
    check(mail) {
      const { message } = mail;
      const hosts = hostsOf(message);
      const [first, , third] = hosts;
      if (!first || third || hosts.some(({ isForeign }) => !isForeign) || isConversation(message)) return false;
      if (proseLength(message) > LONGEST_ONE_LINER || message.headers.has("list-unsubscribe")) return false;
      const isCheap = isThrowawayHost(first) || tldAbuseLevel(first.host) > 0 || /\.php(?:\?|$)/.test(first.path);
      if ((isBrandSite(first.domain) || isCounted(mail, first) || isIdentified(mail)) && !isCheap) return false;
      return { evidence: first.host, weight: isCheap && !isIdentified(mail) ? 1 : 0.4 };
    },
    examples: {
      hits: [{ text: "Look at this http://host.example/a" }],
      misses: [{ text: "Your build: https://ci.example.net/7" }, { text: "Ha! https://www.youtube.com/watch?v=1" }],
    },
  },
]);
