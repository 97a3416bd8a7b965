// Finds the hop at which a message passed from its sender to the site that received it.
import { isPublicAddress } from "../net/networks.js";
import { once } from "../util/memoize.js";
import { registeredDomain } from "./domains.js";
import { unfoldedValue } from "./headers.js";
import { type Client, type Hop, readHop } from "./received.js";
import type { Headers } from "./types.js";

/** Servers give a message up as looping at about this many. */
const MAX_HOPS = 100;
const MICROSOFT_HOST = /\.(?:outlook|office365|exchangelabs)\.com$/i;
/** Microsoft's hosts that take mail from anyone. */
const MICROSOFT_MX = /\.(?:mail|olc)\.protection\.outlook\.com$/;
/** A provider also names its customers' lines and rented machines within its own domain. */
const CUSTOMER_HOST = /\d+[.-]\d+[.-]\d+|\d{5}|(?:^|[.-])(?:vps|vm|ip|static|dyn|[av]?dsl|cust|client|pool|dedi)/;

const GUESSABLE_HOST = /^(?:mail|smtp|mx|www|server|localhost)\d*\./;

export type Handover = Hop & { readonly client: Client };

const hopsRead = once((_: Headers): Hop[] => []);

/** The Received fields from the top, each read when it is first reached. */
export function* hopsOf(headers: Headers): Iterable<Hop> {
  const hops = hopsRead(headers);
  let position = 0;
  for (const field of headers.fields) {
    if (field.name !== "received") continue;
    if (position === hops.length) hops.push(readHop(unfoldedValue(field), position));
    yield hops[position] as Hop;
    if (++position === MAX_HOPS) return;
  }
}

/** Whether any Received field shows a fetch, or a client on the Internet. */
export function hasCrossedInternet(headers: Headers): boolean {
  return [...hopsOf(headers)].some(
    ({ kind, client }) =>
      kind === "fetch" || kind === "masked" || (kind === "transfer" && isPublicAddress(client?.ip ?? "")),
  );
}

/** Whether the server's own word shows that the message came from within its site. No client can bring that about. */
export function isWithinSite({ kind, client, server }: Hop): boolean {
  if (kind === "fetch" || kind === "delivery" || kind === "internal") return true;
  if (!client || kind === "login") return false;
  if (!isPublicAddress(client.ip)) return true;
  // Exchange records no reverse DNS name, and Microsoft's hops between its own servers use public addresses.
  if (MICROSOFT_HOST.test(server)) return !MICROSOFT_MX.test(server) && MICROSOFT_HOST.test(client.helo ?? "");
  const { rdns = "", fcrdns } = client;
  return fcrdns === "pass" && registeredDomain(rdns) === registeredDomain(server) && !CUSTOMER_HOST.test(rdns);
}

/**
 * The hand-over in saved mail: the topmost hop from outside the receiving site. Undefined if the client had logged in.
 * Nobody says which relays are the site's, so this is a guess, which a sender can mislead. It must grant nothing.
 */
export const findHandover = once((headers: Headers): Handover | undefined => {
  let all: Hop[] | undefined;
  const allHops = (): Hop[] => (all ??= [...hopsOf(headers)]);
  for (const hop of hopsOf(headers)) {
    if (isWithinSite(hop)) continue;
    if (hop.kind === "login" || hop.kind === "web") return undefined;
    const { client } = hop;
    if (client && !seemsOwnRelay(client, hop.server, allHops)) return { ...hop, client };
  }
  return undefined;
});

/**
 * A backup MX on a rented machine often has its hoster's reverse name. It greets with a name in the site's domain,
 * though. So do some spammers, but only with a name that anyone could guess, and they write no field under it.
 */
function seemsOwnRelay({ helo = "", rdns, fcrdns }: Client, server: string, allHops: () => Hop[]): boolean {
  const site = registeredDomain(server);
  if (rdns && fcrdns !== "fail" && registeredDomain(rdns) === site) return !CUSTOMER_HOST.test(rdns);
  const name = helo.toLowerCase();
  if (registeredDomain(name) !== site || MICROSOFT_MX.test(server)) return false;
  if (name !== server && name !== site && !GUESSABLE_HOST.test(name)) return true;
  const written = allHops().filter((hop) => hop.server === name && hop.client);
  return written.length > Number(name === server);
}
