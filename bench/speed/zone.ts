// What DNS says of the benchmark's mail. Every other name does not exist, so no client or link is on a list.
import { getDomain } from "tldts";
import { dnsRecord } from "../../dist/auth/signing/keys.js";
import { KNOWN_LISTS } from "../../dist/scan/rules/dns-lists/known.js";
import { keys } from "./signatures.js";

const PROVIDERS = 20;

const text = (record) => `TXT ${record.replace(/.{1,200}/g, '"$&" ')}`;

/** A list that lacks its test point is not asked. */
function testPoints() {
  return Object.values(KNOWN_LISTS).flatMap(({ rbl, test_point: point }) => {
    const name = point === "127.0.0.2" ? "2.0.0.127" : point;
    return name ? `${name}.${rbl}. A ${rbl.startsWith("dbl.") ? "127.0.1.2" : "127.0.0.2"}` : [];
  });
}

function provider(number) {
  const networks = Array.from({ length: 8 }, (_, index) => `ip4:${130 + number}.${index * 16}.0.0/20`);
  return `_spf.bench-provider-${number}.com. ${text(`v=spf1 ${networks.join(" ")} ~all`)}`;
}

/** As most do, it names a provider before its own address. */
function sender({ ip, helo, sender: address }, index) {
  const domain = address.split("@")[1];
  const spf = `v=spf1 include:_spf.bench-provider-${index % PROVIDERS}.com ip4:${ip} -all`;
  return [`${domain}. ${text(spf)}`, `${domain}. MX 10 ${helo}.`, `${helo}. A ${ip}`];
}

function authorsDomain({ message }) {
  const host = /^From:.*(?:\n[ \t].*)*?@([a-z\d.-]{1,200})/im.exec(message.slice(0, message.indexOf("\n\n")))?.[1];
  return (host && getDomain(host)) || [];
}

export function recordsFor(deliveries) {
  const authors = new Set(deliveries.flatMap(authorsDomain));
  return [
    ...testPoints(),
    ...Array.from({ length: PROVIDERS }, (_, number) => provider(number)),
    ...deliveries.flatMap(sender),
    // A stricter policy would refuse all unsigned mail unread, as it now comes from another client.
    ...[...authors].map((domain) => `_dmarc.${domain}. ${text(`v=DMARC1; p=none; rua=mailto:dmarc@${domain}`)}`),
    ...[...keys].map(([name, key]) => `${name}. ${text(dnsRecord(key))}`),
  ];
}
