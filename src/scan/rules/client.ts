// Rules on the connecting client: its reverse DNS name, its HELO and its envelope sender.
import { isIP } from "node:net";
import { registeredDomain } from "../../mail/domains.js";
import type { Finding, Mail, Rule } from "../engine/rule.js";
import { authorOf, isFromOutside, MAX_FIELD_READ, perMail, senderOf, signersOf } from "./facts.js";
import { isBrandSite } from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { isClickTracker } from "./known/sites.js";
import { isRecent } from "./sender-facts.js";

const ACCESS_LINE =
  /(?:^|[.\d-])(?:dyn|dynamic|dynip|dhcp|dial|dialup|dialin|[avx]?dsl|ppp|pppoe|pool|cable|broadband|cpe|gprs)[.\d-]/;
const MAIL_SERVER = /^[^.]*(?:mx|relay|out)|mail|smtp|mta|\.outbound[.-]/;
const NEVER_BARE = /^(?:gmail|hotmail|outlook|yahoo|aol|icloud)\.com$/;
const NO_NAME = { rdns: undefined, fcrdns: "fail" } as const;

/** How many of the address's octets occur among the numbers. Each number counts for one octet only. */
function countOctetsIn(octets: readonly string[], numbers: readonly number[]): number {
  const left = [...numbers];
  for (const octet of octets) if (left.includes(Number(octet))) left.splice(left.indexOf(Number(octet)), 1);
  return numbers.length - left.length;
}

/** Whether it is the kind of reverse name that a provider generates for all its addresses. */
function isGenericName(name: string, ip = ""): boolean {
  const host = name.slice(0, -registeredDomain(name).length);
  if (MAIL_SERVER.test(host) || /mail|smtp/.test(registeredDomain(name)) || isClickTracker(name)) return false;
  const numbers = host.match(/\d+/g)?.map(Number) ?? [];
  const octets = ip.split(".");
  const spellsAddress =
    countOctetsIn(octets, numbers) >= 3 || host.includes(octets.map((octet) => octet.padStart(3, "0")).join(""));
  return spellsAddress || (numbers.length > 0 && ACCESS_LINE.test(host));
}

/** A mailing service numbers its hosts as a provider does, but it also signs what they send. */
function isGenericClient(mail: Mail, name: string): boolean {
  return isGenericName(name, mail.session.ip) && !signersOf(mail.message).includes(registeredDomain(name));
}

const heloOf = perMail(({ session }) => session.helo?.slice(0, MAX_FIELD_READ).toLowerCase() ?? "");

/** The IP address with which the client greets, if it does so. */
const heloAddressOf = perMail((mail) => {
  const literal = heloOf(mail).replace(/^\[(?:ipv6:)?|\]$/g, "");
  return /\d$|:/.test(literal) && isIP(literal) !== 0 ? literal : undefined;
});

/** False when the client's name is not known. */
function isKnownToBeOther({ session: { rdns, fcrdns } }: Mail, isOther: (site: string) => boolean): boolean {
  return rdns === undefined ? fcrdns === "fail" : isOther(registeredDomain(rdns));
}

const rules: Omit<Rule, "group">[] = [
  {
    name: "RDNS_NONE",
    score: 1.8,
    description: "The sending server's IP address has no host name (no reverse DNS).",
    check: ({ session: { rdns, fcrdns, ip } }) => rdns === undefined && fcrdns === "fail" && ip,
    examples: {
      hits: [{ session: NO_NAME }],
      misses: [{ session: { rdns: undefined, fcrdns: "error" } }, { session: { ...NO_NAME, ip: "10.0.0.7" } }],
    },
  },
  {
    name: "RDNS_UNCONFIRMED",
    score: 1,
    description: "The sending server's host name (reverse DNS) does not lead back to its IP address.",
    check: ({ session: { rdns, fcrdns } }) => fcrdns === "fail" && rdns,
    examples: { hits: [{ session: { fcrdns: "fail" } }], misses: [{ session: { fcrdns: "error" } }] },
  },
  {
    name: "RDNS_GENERIC",
    score: 1.5,
    description:
      "The sending server's host name looks like that of a home connection or a rented machine, not a mail server.",
    check: (mail) => mail.session.rdns !== undefined && isGenericClient(mail, mail.session.rdns) && mail.session.rdns,
    examples: {
      hits: [{ session: { rdns: "10-2-0-192.isp.example" } }, { session: { rdns: "adsl-4711.isp.example" } }],
      misses: [
        { session: { rdns: "mail-192-0-2-10.example.net" } },
        {
          session: { rdns: "o-192-0-2-10.sender.example" },
          headers: { "DKIM-Signature": "d=sender.example" },
          auth: { dkim: [{ domain: "sender.example" }] },
        },
        { session: { rdns: "liverpool2.example.net" } },
        { session: { rdns: "m2-192.example.net", ip: "192.0.2.192" } },
      ],
    },
  },
  {
    name: "HELO_GENERIC",
    score: 1.5,
    description:
      "The sending server introduced itself (HELO) with a name like that of a home connection or a rented machine.",
    check(mail) {
      const helo = heloOf(mail);
      return helo !== mail.session.rdns && !heloAddressOf(mail) && isGenericClient(mail, helo) && helo;
    },
    examples: {
      hits: [{ session: { helo: "host-192-0-2-10.isp.example" } }],
      misses: [{ session: { helo: "host-192-0-2-10.isp.example", rdns: "host-192-0-2-10.isp.example" } }],
    },
  },
  {
    name: "HELO_ADDRESS",
    score: 2.5,
    description:
      "The sending server introduced itself (HELO) with an IP address instead of a name. It scores more if the address is not its own.",
    check(mail) {
      const address = heloAddressOf(mail);
      return address && { evidence: address, weight: address === mail.session.ip ? 0.7 : 1 };
    },
    examples: { hits: [{ session: { helo: "[192.0.2.10]" } }, { session: { helo: "203.0.113.9" } }], misses: [{}] },
  },
  {
    name: "HELO_NOT_FQDN",
    score: 1.5,
    description:
      "The sending server introduced itself (HELO) with a name that cannot exist on the Internet, such as localhost.",
    check(mail) {
      const helo = heloOf(mail);
      return (!/[.:]/.test(helo) || /\.(?:local|localdomain|lan|home|domain|invalid)$/.test(helo)) && helo;
    },
    examples: {
      hits: [{ session: { helo: "User" } }, { session: { helo: "localhost.localdomain" } }],
      misses: [{ session: { helo: undefined } }, { session: { helo: "laptop", ip: "127.0.0.1" } }],
    },
  },
  {
    name: "HELO_FORGED",
    score: 2.5,
    description:
      "The sending server falsely introduced itself (HELO) with your domain, or that of a large provider or company.",
    check(mail) {
      const helo = heloOf(mail);
      const isFamous = helo === registeredDomain(helo) && (isFreemail(helo) || isBrandSite(helo));
      // These never greet with their bare domain, so the client's name need not be known.
      if (NEVER_BARE.test(helo) && mail.session.rdns === undefined && isRecent(mail)) return helo;
      if (isFamous) return isKnownToBeOther(mail, (site) => site !== helo && !isBrandSite(site)) && helo;
      const isOurName = mail.isOurs(helo) && mail.auth.dmarc.status !== "pass";
      return isOurName && isKnownToBeOther(mail, (site) => site !== registeredDomain(helo)) && helo;
    },
    examples: {
      hits: [{ session: { helo: "mx.example.org" } }, { session: { helo: "gmail.com" } }],
      misses: [{ session: { helo: "mx2.example.org", rdns: "mx2.example.org" } }],
    },
  },
  {
    name: "ENVFROM_WEB_SERVER",
    score: 1,
    description: "The bounce address is a system account such as www-data, at another domain than the one in From.",
    check(mail) {
      const { address, localPart, site } = senderOf(mail);
      const isSystem = /^(?:www-data|www|wwwrun|apache|httpd|nginx|nobody|anonymous|root)$/.test(localPart);
      return isSystem && site !== authorOf(mail.message).site && address;
    },
    examples: {
      hits: [{ session: { sender: "www-data@host.example" } }],
      misses: [{ session: { sender: "www-data@web1.example.net" } }],
    },
  },
];

export const clientRules: Rule[] = rules.map((rule) => ({
  ...rule,
  group: "client",
  check: (mail) => isFromOutside(mail) && (rule.check(mail) as Finding),
}));
