import type { LoadedConfig } from "../config/load.js";
import { createLists } from "../lists/list.js";
import { domainOf } from "../mail/addresses.js";
import { isOurDomain } from "../mail/domains.js";
import type { SummarySettings } from "./site.js";
import { splitTag, whyNoUser } from "./users.js";

/** What is valid in the `summary` section, but will not do what it seems to. */
export function summaryWarnings({ values: settings, originOf }: LoadedConfig<SummarySettings>): string[] {
  const config = settings.summary;
  if (!config) return [];
  const site = { settings, config, lists: createLists(settings) };
  const problems = [...config.daily, ...config.weekly].flatMap((name) => {
    const address = name.startsWith("@") ? `anyone${name}` : name;
    const { user } = splitTag(config, address);
    const why = user === address ? whyNoUser(site, address) : `it has a tag. Write ${user}, which covers every tag`;
    return why ? `${name} gets no summary: ${why}` : [];
  });
  if (!settings.held.enabled) problems.push("summaries list no refused mail while held.enabled is false");
  if (config.operator && !isOurDomain(domainOf(config.operator), settings)) {
    problems.push(
      `smtpd will not relay the operator's summary to ${config.operator}. Name an address in one of your "domains", and forward that with an alias`,
    );
  }
  return problems.map((problem) => `${originOf(["summary"])}: ${problem}`);
}
