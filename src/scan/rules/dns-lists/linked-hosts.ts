// The hosts to which a message leads, in the order in which they are looked up.
import { hiddenLinksOf } from "../../../mail/attached/hidden-links.js";
import { isWithin, registeredDomain } from "../../../mail/domains.js";
import { hostsOfAddresses } from "../../../mail/text-addresses.js";
import type { Link, Message } from "../../../mail/types.js";
import { perMessage } from "../facts.js";

const RANKS = [0, 1, 2] as const;
type Rank = (typeof RANKS)[number];

const addressesOf = perMessage((message) => [
  { where: "in the text", addressHosts: hostsOfAddresses(message) },
  ...hiddenLinksOf(message),
]);

/** The text, each file, each redirector and the addresses take turns, so that none can crowd out another. */
export function linkedHosts(message: Message): string[] {
  const places = [hostsByRank(message.links, rankOf)];
  for (const { links } of hiddenLinksOf(message)) places.push(hostsByRank(links, rankWithoutLabel));
  // The author's domain is the matter of another check.
  const author = registeredDomain(message.from?.domain ?? "");
  const written: string[] = [];
  for (const { addressHosts } of addressesOf(message)) {
    for (const host of addressHosts) if (!isWithin(host, author)) written.push(host);
  }
  const hosts: string[] = [];
  for (const rank of RANKS) {
    const lists = places.map((ranked) => ranked[rank]);
    if (rank === 0) lists.push(written);
    addInTurns(hosts, lists);
  }
  return hosts;
}

function hostsByRank(links: readonly Link[], rankOfLink: (link: Link) => Rank): Record<Rank, string[]> {
  const ranked = [new Set<string>(), new Set<string>(), new Set<string>()] as const;
  for (const link of links) ranked[rankOfLink(link)].add(link.host);
  return [[...ranked[0]], [...ranked[1]], [...ranked[2]]];
}

/** What a reader can follow goes before empty anchors and images, which cost a spammer nothing to pile up. */
function rankOf({ kind, label }: Link): Rank {
  if (kind === "anchor") return label ? 0 : 1;
  return kind === "text" || kind === "form" ? 0 : 2;
}

/** Links in files and behind redirectors have no labels to go by. */
function rankWithoutLabel({ kind }: Link): Rank {
  return kind === "image" ? 2 : 0;
}

function addInTurns(hosts: string[], lists: readonly string[][]): void {
  let left = lists;
  for (let turn = 0; left.length > 0; turn++) {
    if (left.some((list) => list.length === turn)) left = left.filter((list) => list.length > turn);
    for (const list of left) hosts.push(list[turn] as string);
  }
}

/** A listed name, and where it was found if a reader would not see it among the links of the text. */
export function withPlace(name: string, message: Message): string {
  const leadsThere = ({ host }: Link): boolean => isWithin(host, name);
  if (message.links.some(leadsThere)) return name;
  const where = hiddenLinksOf(message).find(({ links }) => links.some(leadsThere))?.where;
  if (where) return `${name} ${where}`;
  if (isWithin(message.from?.domain ?? "", name)) return name;
  const written = addressesOf(message).find(({ addressHosts }) => addressHosts.some((host) => isWithin(host, name)));
  return written ? `${name} in a mail address ${written.where}` : name;
}
