// Rules for mail whose only purpose is to get one link clicked.
import type { Mail, Rule } from "../engine/rule.js";
import { pages, urls } from "./examples.js";
import { authorOf, hasHtml, htmlPartOf, isConversation, MAX_TEXT_READ } from "./facts.js";
import { isBrandSite } from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { isShortener, isSocialSite } from "./known/sites.js";
import {
  hasForeignLinks,
  hasLinks,
  hostsOf,
  isCounted,
  isThrowawayHost,
  isTracked,
  type Target,
  targetsOf,
} from "./link-facts.js";
import { isIdentified, isRecent, namesOwnDomain } from "./sender-facts.js";

const group = "links";
const MOST_HOSTS_OF_A_LURE = 3;
const CODE = /^\/(?:\w{1,12}\/)?(?=[a-z_-]{0,20}\d)(?=[^?]{20})[\w=-]{16}/i;
const NO_REPLY = /^(?:no|do[._-]?not)[._-]?reply/;
const FILE_LABEL = /\.(?:pdf|docx?|xlsx?|xml|zip)\b/i;
const MAIL_BUTTON =
  /href=["']?mailto:[\w.+-]{1,64}@([\w.-]{1,64})[^<>]{0,400}>(?:\s{0,40}<[^<>]{1,400}>){0,4}([^<>]{1,80})</gi;
/** Campaign, list and recipient as a row of numbers, as the mailers of affiliate spam write them. */
const NUMBERED_CAMPAIGN =
  /[/#](?:cl|un|op|oop)\/\d+_\w{1,4}\/\d+\/|[?&#]act=(?:cl|un|op)&|#[\w=]{1,12}\/(?:\d{1,8}\/){3}/i;

/** Where the links lead, if none leads to the sender and no mail service explains that. */
function strangeHost(mail: Mail): string | undefined {
  const { message } = mail;
  const hosts = hostsOf(message);
  if (isConversation(message) || hosts.some(({ isForeign }) => !isForeign)) return undefined;
  const isExplained = (target: Target): boolean =>
    !isThrowawayHost(target) &&
    (isCounted(mail, target) || isIdentified(mail) || isBrandSite(target.domain) || isSocialSite(target.host));
  const unexplained = hosts.filter((target) => !isExplained(target));
  return unexplained.length <= MOST_HOSTS_OF_A_LURE ? unexplained[0]?.host : undefined;
}

export const linkBaitRules: Rule[] = [
  {
    name: "URL_NONE_TO_SENDER",
    group,
    score: 0.9,
    description: "The message links to an unrelated site, and has no link to the sender's own.",
    after: ["PHISHING"],
    onlyIf: hasForeignLinks,
    check(mail) {
      const { message } = mail;
      if (mail.hasHit("PHISHING")) return false;
      const isLabelled = targetsOf(message).some(({ kind, label, host }) => kind === "anchor" && !label.includes(host));
      const isNotice = NO_REPLY.test(authorOf(message).localPart) && isRecent(mail);
      return (isLabelled || isNotice) && !isFreemail(authorOf(message).site) && strangeHost(mail);
    },
    examples: pages(
      ['<a href="https://host.example/">Continue</a>'],
      ['<a href="https://host.example/">Map</a> <a href="https://www.example.net/">Home</a>'],
    ),
  },
  {
    name: "URL_BARE_SITE",
    group,
    score: 2.4,
    description: "All links lead to one site, and none uses HTTPS. It scores more if the links are just long codes.",
    onlyIf: hasLinks,
    check(mail) {
      const { message } = mail;
      const [site, other] = hostsOf(message);
      if (!site || other || !isRecent(mail)) return false;
      const targets = targetsOf(message);
      const isBare = (target: Target): boolean => target.href.startsWith("http:") && !isTracked(target);
      if (!targets.every(isBare) || isConversation(message)) return false;
      if (targets.length > 1 && targets.every(({ path }) => CODE.test(path))) return site.host;
      // A lone old address in a signature shows itself, unlike a button.
      const hasButton = targets.some(
        ({ kind, label, domain }) => kind === "anchor" && (targets.length > 1 || !label.toLowerCase().includes(domain)),
      );
      return hasButton && { evidence: site.host, weight: namesOwnDomain(message) ? 0.4 : 0.65 };
    },
    examples: pages(
      [
        '<a href="http://example.net/Hk2j9sLq0aZx7Pm3Tt8V">Order</a> <a href="http://example.net/Qq2j9sLq0aZx7Pm3Tt8V">Leave</a>',
      ],
      ['<a href="https://example.net/shop">Order</a> <a href="https://example.net/leave">Leave</a>'],
    ),
  },
  {
    name: "URL_ONE_TARGET",
    group,
    score: 1.2,
    description: "The message has three or more links, and they all lead to the same page.",
    onlyIf: hasLinks,
    check({ message }) {
      const anchors = targetsOf(message).filter(({ kind }) => kind === "anchor");
      const href = anchors[0]?.href;
      return anchors.length >= 3 && anchors.every((anchor) => anchor.href === href) && !isConversation(message) && href;
    },
    examples: pages(
      [["Order", "Help", "Privacy"].map((label) => `<a href="https://example.net/a">${label}</a>`).join(" ")],
      [["Order", "Help", "Privacy"].map((label) => `<a href="https://example.net/${label}">${label}</a>`).join(" ")],
    ),
  },
  {
    name: "URL_POSES_AS_FILE",
    group,
    score: 2,
    description:
      "A link is labelled like a file, such as Invoice.pdf, but leads to another site's front page, a link shortener or an IP address.",
    onlyIf: hasForeignLinks,
    check: ({ message }) =>
      targetsOf(message)
        .filter(({ label, isForeign }) => isForeign && label.length < 100 && FILE_LABEL.test(label))
        .filter((target) => /^\/(?:$|[?#])/.test(target.path) || isShortener(target.host) || target.isAddress)
        .filter((target) => !isTracked(target))
        .map(({ label, host }) => `"${label}" leads to ${host}`),
    examples: pages(
      ['<a href="https://host.example/">Invoice.pdf (32 KB)</a>'],
      ['<a href="https://host.example/s/Hk2j9">Invoice.pdf</a>'],
    ),
  },
  {
    name: "URL_AFFILIATE_MAILER",
    group,
    score: 2,
    description: "A link has the form of the tracking links that a common kind of advertising spam uses.",
    onlyIf: hasLinks,
    check: ({ message }) =>
      !isConversation(message) &&
      targetsOf(message).find((target) => NUMBERED_CAMPAIGN.test(target.path.slice(0, 120)) && !isTracked(target))
        ?.href,
    examples: urls(
      ["https://host.example/a.html#cl/471_md/12/883/40/9/10442"],
      ["https://host.example/2025/03/04/news", "https://host.example/notes#release-0-19-2025-03"],
    ),
  },
  {
    name: "BUTTON_TO_FREEMAIL",
    group,
    score: 2.5,
    description:
      'A link with a label such as "Verify" or "Cancel" does not open a page, but starts a message to a free mail account.',
    onlyIf: hasHtml,
    check({ message }) {
      if (isFreemail(authorOf(message).site) || isConversation(message)) return false;
      const source = htmlPartOf(message)?.source.slice(0, MAX_TEXT_READ) ?? "";
      if (!source.includes("mailto:")) return false;
      return [...source.matchAll(MAIL_BUTTON)].flatMap(([, domain = "", label = ""]) => {
        const isOrder = /report|verify|confirm|claim|click|cancel|unsubscribe|apply/i.test(label);
        return isOrder && !label.includes("@") && isFreemail(domain.toLowerCase())
          ? `"${label.trim()}" to ${domain}`
          : [];
      });
    },
    examples: pages(
      ['<a href="mailto:desk@gmail.com?subject=Help">Report the user</a>'],
      ['<a href="mailto:jo@gmail.com">Jo</a>'],
    ),
  },
];
