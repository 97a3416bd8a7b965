// Facts about a message's links that several rules need.
import { isIP } from "node:net";
import { type HiddenLinks, hiddenLinksOf } from "../../mail/attached/hidden-links.js";
import { registeredDomain } from "../../mail/domains.js";
import type { Link, Message } from "../../mail/types.js";
import { isPublicAddress } from "../../net/networks.js";
import type { Hit, Mail } from "../engine/rule.js";
import { authorOf, claimsAuthorDkim, fieldOf, nameOfSite, perMail, perMessage, senderOf, signersOf } from "./facts.js";
import { isFreemail } from "./known/freemail.js";
import { isClickTracker, isFreeHosting, tldAbuseLevel } from "./known/sites.js";
import { isFromOwnDomain } from "./sender-facts.js";

/** How much of a URL the rules read. */
const MAX_URL_READ = 2048;
const MOST_HIDDEN_HOSTS = 5;
const TRACKING_HOST = /^(?:clicks?|clk|links?|track(?:ing)?|trk|e?mail|em?|go|url\d*|ablink|[lrt])\d*[.-].*\./;
const TRACKING_PATH = /^\/(?:ls\/click|wf\/click|track\/click|CL0\/|ss\/c\/|e3t\/|f\/a\/)/;

/** A link that a reader can follow. */
export interface Target extends Link {
  /** With the query and the fragment. */
  readonly path: string;
  readonly isAddress: boolean;
  /** Whether it leads away from the sender's own domain. */
  readonly isForeign: boolean;
  /** Where it was found, if not in the text. */
  readonly hidden: HiddenLinks | undefined;
}

/** Those of the text. */
export const targetsOf = perMessage((message) => targetsAmong(message.links, message, undefined));

function targetsAmong(links: readonly Link[], message: Message, hidden: HiddenLinks | undefined): Target[] {
  const authorName = nameOfSite(authorOf(message).site);
  const targets: Target[] = [];
  for (const link of links) {
    if (link.kind === "image" || link.kind === "resource") continue;
    const isAddress = /\d$|:/.test(link.host) && isIP(link.host) !== 0;
    // Logs and alerts are full of links into a private network.
    if (isAddress ? !isPublicAddress(link.host) : !link.host.includes(".")) continue;
    const pathStart = link.href.indexOf("/", "https://".length);
    const path = link.href.slice(pathStart, pathStart + MAX_URL_READ);
    const { href, host, domain, written, kind, label } = link;
    const isForeign = nameOfSite(domain) !== authorName;
    targets.push({ href, host, domain, written, kind, label, path, isAddress, isForeign, hidden });
  }
  return targets;
}

/** Those in files, in QR codes and behind redirectors. An odd link says nothing in a paper or a catalogue, which has many. */
export const hiddenTargetsOf = perMessage((message) => {
  const places = hiddenLinksOf(message);
  if (places.length === 0) return [];
  const inText = new Set(targetsOf(message).map(({ href }) => href));
  return places.flatMap((place) => {
    const targets = targetsAmong(place.links, message, place);
    return onePerHost(targets).length > MOST_HIDDEN_HOSTS ? [] : targets.filter(({ href }) => !inText.has(href));
  });
});

/** For rules that judge a link by itself, and not the design of the mail. */
export const everyTargetOf = perMessage((message) => targetsOf(message).concat(hiddenTargetsOf(message)));
export const everyHostOf = perMessage((message) => hostsOf(message).concat(onePerHost(hiddenTargetsOf(message))));

export const hasLinks = ({ message }: Mail): boolean => everyTargetOf(message).length > 0;
export const hasForeignLinks = perMail(({ message }) => everyTargetOf(message).some(({ isForeign }) => isForeign));

/** What `judge` finds in each link. */
export function findingsIn(targets: readonly Target[], judge: (target: Target) => Hit | string | undefined) {
  const findings: (Hit | string)[] = [];
  for (const target of targets) {
    const finding = judge(target);
    if (finding) findings.push(finding);
  }
  return findings;
}

/** Evidence that says where its link was found. The place goes first, as long evidence is cut. */
export const placed = ({ hidden }: Target, evidence: string): string =>
  hidden ? `${hidden.where}: ${evidence}` : evidence;

function onePerHost(targets: readonly Target[]): readonly Target[] {
  if (targets.length < 2) return targets;
  const byHost = new Map<string, Target>();
  for (const target of targets) byHost.set(target.host, target);
  return [...byHost.values()];
}

/** One link for each host. */
export const hostsOf = perMessage((message) => onePerHost(targetsOf(message)));

export function isTracked({ host, path }: Target): boolean {
  return isClickTracker(host) || TRACKING_HOST.test(host) || TRACKING_PATH.test(path);
}

/** The domains that the header shows to have a hand in the mail: they sign it, number it or run its list. */
const helpersOf = perMessage((message): string[] => {
  const fields = `${fieldOf(message, "list-unsubscribe")} ${fieldOf(message, "message-id")}`.toLowerCase();
  const hosts = fields.match(/(?<=@|https:\/\/)[\w.-]{4,253}/g) ?? [];
  return [...signersOf(message), ...hosts.map((host) => registeredDomain(host))];
});

/** The domains of the service that a firm sends through. Its word is enough, as it could as well link to its own. */
const serviceSitesOf = perMail((mail): ReadonlySet<string> => {
  if (!isFromOwnDomain(mail)) return new Set();
  const { rdns = "" } = mail.session;
  return new Set([...helpersOf(mail.message), senderOf(mail).site, registeredDomain(rdns)]);
});

/** Whether the link goes through a click counter: a known one, or that of the sender's mailing service. */
export function isCounted(mail: Mail, target: Target): boolean {
  return isTracked(target) || (target.isForeign && !isThrowawayHost(target) && serviceSitesOf(mail).has(target.domain));
}

/** Signed in the name of a reputable domain, with links over HTTPS to it or to its mailing service, or to a known one. */
export const isCompanyLike = perMessage(
  (message) =>
    claimsAuthorDkim(message) &&
    tldAbuseLevel(authorOf(message).site) < 0.5 &&
    !isFreemail(authorOf(message).site) &&
    targetsOf(message).some(
      ({ isForeign, href, host, domain }) =>
        (isForeign && isClickTracker(host)) ||
        (href.startsWith("https:") && (!isForeign || helpersOf(message).includes(domain))),
    ),
);

/** A bare IP address, free hosting or a much-abused top-level domain. */
export function isThrowawayHost({ host, isAddress }: Target): boolean {
  return isAddress || isFreeHosting(host) || tldAbuseLevel(host) === 1;
}
