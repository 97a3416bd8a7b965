// Do the DNS lists answer? One that is cut off says "not listed" to everything, so only a test entry shows that it works.
import type { Resolver } from "../../net/dns.js";
import { KNOWN_LISTS } from "../../scan/rules/dns-lists/known.js";
import { probeDnsLists } from "../../scan/rules/dns-lists/probe.js";
import type { DnsListsConfig } from "../../scan/rules/dns-lists/schema.js";
import { type Finding, findingsOf } from "./finding.js";

const { ok, advice } = findingsOf("dns-lists");
const OWN_RESOLVER =
  'Run a resolver of your own, such as unbound, that forwards to no other and lets answers in 127.0.0.0/8 through. Name it in /etc/resolv.conf, or as nameserver under "dns".';

export async function checkDnsLists(config: DnsListsConfig, resolver: Resolver): Promise<Finding[]> {
  const lists = await probeDnsLists(config, resolver);
  const zones = (some: typeof lists): string => some.map(({ zone }) => zone).join(", ");
  const working = lists.filter(({ trouble, listsTestEntry }) => !trouble && listsTestEntry);
  const unproved = lists.filter(({ trouble, listsTestEntry }) => !trouble && listsTestEntry === false);
  const silent = lists.filter(({ trouble }) => trouble?.kind === "no answer" || trouble?.kind === "lists nothing");
  // The filter pauses a faulty list by itself, so only its evidence is lost.
  const troubles = (some: typeof lists) =>
    some.flatMap(({ zone, trouble }) => (trouble ? advice(`${zone} ${trouble.problem}`, trouble.fix) : []));
  if (working.length === 0 && silent.length + unproved.length > 1) {
    const text = `no list works, so more spam gets in: ${zones([...silent, ...unproved])} answer nothing, even for their test entries`;
    return [advice(text, OWN_RESOLVER), ...troubles(lists.filter((list) => !silent.includes(list)))];
  }
  // Some public lists document no test entry. With others working, their silence means nothing.
  const untestable = unproved.filter(
    ({ zone }) => working.length > 0 && Object.values(KNOWN_LISTS).some(({ rbl }) => rbl === zone),
  );
  const note = untestable.length > 0 ? `; no test entry is known for ${zones(untestable)}` : "";
  return [
    ...(working.length > 0 ? [ok(`the test entry is found in ${zones(working)}${note}`)] : []),
    ...troubles(lists),
    ...unproved
      .filter((list) => !untestable.includes(list))
      .map(({ name, zone }) =>
        advice(
          `${zone} answers nothing for the usual test entry`,
          `Check its name and the resolver. If it has another test entry, set rbl.rbls.${name}.test_point to that.`,
        ),
      ),
  ];
}
