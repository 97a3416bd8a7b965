import { memoize } from "../../../util/memoize.js";
import type { Diagnostics } from "../../engine/diagnostics.js";
import type { Composite, Finding, Mail, Rule } from "../../engine/rule.js";
import type { RuleSource } from "../../engine/rule-set.js";
import { withPlace } from "./linked-hosts.js";
import { configuredLists, type DnsList } from "./lists.js";
import type { DnsListsConfig } from "./schema.js";
import { subjectsOf } from "./subjects.js";
import { type Listings, Zone, type ZoneServices } from "./zone.js";

/** Lists copy from each other and err together. All the built-in ones stay short of the default `reject`. */
const GROUP_LIMITS = { rbl: { max_score: 6, min_score: -3 }, surbl: { max_score: 7 } };

const FORWARDER_EXCUSED: Composite = {
  name: "RBL_FORWARDER_EXCUSED",
  group: "policies",
  score: 0,
  description: "Your trusted forwarder is on a DNS block list. That is not counted against the mail that it passes on.",
  expression: "-TRUSTED_FORWARDER & !RELAYED & ^g+:rbl",
};

export function dnsListRules(
  config: DnsListsConfig,
  services: ZoneServices & { readonly diagnostics: Diagnostics },
): RuleSource[] {
  const sources = configuredLists(config, services.diagnostics).map((list) => ({
    path: ["rbl", "rbls", list.name],
    rules: rulesOf(list, new Zone(list, services), config.rbl.exclude_domains),
  }));
  if (sources.length === 0) return [];
  return [{ path: ["rbl"], rules: [], composites: [FORWARDER_EXCUSED], groups: GROUP_LIMITS }, ...sources];
}

/** A rule for each symbol. They share one round of queries. */
function rulesOf(list: DnsList, zone: Zone, excluded: readonly string[]): Rule[] {
  const lookUp = (mail: Mail) =>
    memoize(mail.variables, zone, () => zone.lookUp(subjectsOf(list, mail, excluded))) as Listings | Promise<Listings>;

  return list.symbols.map(({ name, score, description, matchesAnswer }, index) => {
    function evidenceIn({ listed, isIncomplete }: Listings, { message }: Mail): Finding {
      if (listed.length === 0 && !isIncomplete) return false;
      const evidence = listed.filter(({ answers }) => answers.some(matchesAnswer)).map(({ subject }) => subject);
      // Only the list's first rule reports the failure, so that it is reported once.
      if (isIncomplete && index === 0 && evidence.length === 0) throw new Error(`${list.zone} did not answer`);
      // A listed domain answers for all its hosts, which adds nothing.
      return evidence
        .filter((name) => !evidence.some((other) => name.endsWith(`.${other}`)))
        .map((name) => withPlace(name, message));
    }
    function check(mail: Mail): Finding | Promise<Finding> {
      const listings = lookUp(mail);
      return listings instanceof Promise ? listings.then((late) => evidenceIn(late, mail)) : evidenceIn(listings, mail);
    }
    return { name, group: list.group, score, description, network: true, check };
  });
}
