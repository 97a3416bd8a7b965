// The text of a DMARC record.
import type { DmarcPolicy } from "../auth/results.js";
import { POLICIES } from "./report.js";

export type Tags = Readonly<Record<string, string>>;

export function dmarcZoneLine(domain: string, tags: Tags): string {
  const { v: _, p = "none", ...rest } = tags;
  const written = Object.entries({ v: "DMARC1", p, ...rest }).map(([name, value]) => `${name}=${value}`);
  const strings = written.join("; ").match(/.{1,255}/g) ?? [];
  return `_dmarc.${domain}. IN TXT ${strings.map((text) => `"${text}"`).join(" ")}`;
}

export function tagsOf(record: string): Tags {
  const pairs = record.split(";").flatMap((term) => {
    const [, name, value] = /^([a-z]+)\s*=\s*([ !#-[\]-~]*)$/i.exec(term.trim()) ?? [];
    return name && value ? [[name.toLowerCase(), value]] : [];
  });
  return Object.fromEntries(pairs);
}

/** The mail addresses in `rua`. */
export function addressesIn({ rua = "" }: Tags): string[] {
  return rua.split(",").flatMap((uri) => /^mailto:([^!?\s]+@[^!?\s]+)/.exec(uri.trim().toLowerCase())?.[1] ?? []);
}

/** The policy that holds for all mail: one step lower while it is on trial. */
export function policyIn({ p = "", pct = "100", t = "" }: Tags): DmarcPolicy {
  const isOnTrial = t.toLowerCase() === "y" || Number(pct) < 100;
  return POLICIES[POLICIES.indexOf(p.toLowerCase() as DmarcPolicy) - Number(isOnTrial)] ?? "none";
}

/** The same record with `policy` in full force. */
export function withPolicy({ pct: _pct, t: _t, ...tags }: Tags, policy: DmarcPolicy): Tags {
  return { ...tags, p: policy };
}

/** The same record, which also asks for reports to `address`. */
export function withAddress(tags: Tags, address: string): Tags {
  if (addressesIn(tags).includes(address)) return tags;
  const uris = addressesIn(tags).length > 0 ? [tags.rua] : [];
  return { ...tags, rua: [...uris, `mailto:${address}`].join(",") };
}
