// Groups the rows of DMARC reports by who sent the mail, and says what kind of sender that seems to be.
import type { DkimSigningConfig } from "../auth/signing/schema.js";
import { isWithin, registeredDomain } from "../mail/domains.js";
import { type NetworkSet, networkSet } from "../net/networks.js";
import { DAY_SECONDS, type DmarcReport, type DmarcRow, dateOf, dayOf, groupBy, passes, sumOf } from "./report.js";

/** A source without any proof that keeps this up may be a machine of ours that nobody thought of. */
const STEADY = { days: 3, messages: 10, share: 0.05 };
const MAX_LISTED = 10;

export type SourceKind = "own" | "service" | "forwarder" | "unknown" | "forger";

/** The fields are named as `--json` has them. */
export interface Source {
  /** An IP address, or the domain for which a service or forwarder proved itself. */
  readonly name: string;
  readonly kind: SourceKind;
  /** Its reverse DNS, if that points back. */
  readonly host?: string;
  /** The busiest ten. */
  readonly ips: readonly string[];
  /** The domains that it put into From. */
  readonly from: readonly string[];
  readonly messages: number;
  readonly passed: number;
  readonly failed: number;
  /** The messages that passed by each, aligned with From. */
  readonly dkim: number;
  readonly spf: number;
  readonly days: number;
  readonly last_seen: string;
}

/** A row with its day. */
export interface Sighting extends DmarcRow {
  readonly day: number;
}

/** A source with what it is made of. */
export interface Traced {
  readonly source: Source;
  readonly rows: readonly Sighting[];
}

export interface Site {
  readonly domain: string;
  /** The addresses that are known to be ours. */
  readonly addresses: NetworkSet;
  readonly keys: readonly { readonly domain: string; readonly selector: string }[];
  /** `reports.not_ours`. */
  readonly disowned: readonly string[];
}

/** Our keys by name. Their files need not be readable for this. */
export function selectorsOf(signing: DkimSigningConfig): Site["keys"] {
  return Object.entries(signing.domain).flatMap(([domain, { selector, selectors = [] }]) =>
    [{ selector }, ...selectors].flatMap(({ selector }) => (selector ? [{ domain, selector }] : [])),
  );
}

/** The busiest first. */
export function traceSources(reports: readonly DmarcReport[], site: Site): Traced[] {
  const all = reports.flatMap((report) => report.rows.map((row) => ({ ...row, day: dayOf(report) })));
  const identify = identifier(all, site);
  const passed = sumOf(all, (row) => (passes(row) ? row.count : 0));
  return [...groupBy(all, (row) => identify(row).join(" ")).values()]
    .map((rows) => {
      const [kind, name] = identify(rows[0] as Sighting);
      const source = { name, kind, ...totalsOf(rows) };
      const isSteady =
        source.days >= STEADY.days || source.messages >= Math.max(STEADY.messages, passed * STEADY.share);
      return { rows, source: kind === "unknown" && !isSteady ? { ...source, kind: "forger" as const } : source };
    })
    .sort((a, b) => b.source.messages - a.source.messages || a.source.name.localeCompare(b.source.name));
}

function identifier(all: readonly Sighting[], site: Site): (row: Sighting) => [SourceKind, string] {
  const isOurs = (domain: string): boolean => registeredDomain(domain) === registeredDomain(site.domain);
  const ourSignatures = (row: DmarcRow) => row.signatures.filter(({ domain }) => isOurs(domain));
  // Not every reporter gives the selector.
  const mayBeOurKey = (row: DmarcRow): boolean =>
    ourSignatures(row).some(
      ({ domain, selector }) =>
        !selector ||
        site.keys.length === 0 ||
        site.keys.some((key) => key.domain === domain && key.selector.toLowerCase() === selector),
    );
  const otherDomain = (row: DmarcRow): string | undefined =>
    [row.envelope, ...row.signatures.map(({ domain, passes }) => (passes ? domain : undefined))].find(
      (domain) => domain !== undefined && !isOurs(domain),
    );
  // Our SPF record permits these, and they sign with our key or for nobody else.
  const permitted = new Set(
    all
      .filter((row) => row.spf && (mayBeOurKey(row) || (!otherDomain(row) && ourSignatures(row).length === 0)))
      .map(({ ip }) => ip),
  );
  permitted.delete("unknown");
  const disownedNetworks = networkSet(site.disowned.filter((entry) => /^[\d.]+(\/\d+)?$|:/.test(entry)));

  return (row) => {
    const { ip } = row;
    const other = otherDomain(row);
    const name = other ? registeredDomain(other) : ip;
    if (site.addresses.has(ip) || permitted.has(ip)) return ["own", ip];
    const isDisowned = disownedNetworks.has(ip) || site.disowned.some((entry) => other && isWithin(other, entry));
    if (isDisowned && !passes(row)) return ["forger", name];
    if (row.spf) return ["service", name];
    // A signature for our domain by another key is a service's, even if it fails.
    if (row.isForwarded || mayBeOurKey(row) || (row.dkim && !other)) return ["forwarder", name];
    return other || row.dkim || ourSignatures(row).length > 0 ? ["service", name] : ["unknown", ip];
  };
}

function totalsOf(rows: readonly Sighting[]): Omit<Source, "name" | "kind"> {
  const total = (counts: (row: Sighting) => boolean): number => sumOf(rows, (row) => (counts(row) ? row.count : 0));
  const busiest = (keyOf: (row: Sighting) => string): string[] =>
    [...groupBy(rows, keyOf)]
      .map(([key, group]) => ({ key, count: sumOf(group, ({ count }) => count) }))
      .sort((a, b) => b.count - a.count)
      .slice(0, MAX_LISTED)
      .map(({ key }) => key);
  const days = [...new Set(rows.map(({ day }) => day))];
  return {
    ips: busiest(({ ip }) => ip),
    from: busiest(({ from }) => from),
    messages: total(() => true),
    passed: total(passes),
    failed: total((row) => !passes(row)),
    dkim: total(({ dkim }) => dkim),
    spf: total(({ spf }) => spf),
    days: days.length,
    last_seen: dateOf(Math.max(...days) * DAY_SECONDS),
  };
}
