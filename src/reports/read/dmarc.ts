// DMARC aggregate reports: RFC 7489 appendix C, the draft before it, and DMARCbis.
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { MAX_ROWS, MAX_ROWS_IN_RECORD, MAX_SIGNATURES } from "../limits.js";
import type { DmarcReport, DmarcRow, Signature } from "../report.js";
import { countOf, domainOf, periodOf, textOf, tooManyRows, Unreadable } from "./values.js";
import { childOf, childrenOf, type Element, readChildren, textIn } from "./xml.js";

const POLICY = /^(none|quarantine|reject)$/;
/** By element, the tag of the record and its values. They may end up in a record that we advise. */
const TAGS: readonly (readonly [element: string, tag: string, values: RegExp])[] = [
  ["p", "p", POLICY],
  ["sp", "sp", POLICY],
  ["np", "np", POLICY],
  ["adkim", "adkim", /^s$/],
  ["aspf", "aspf", /^s$/],
  ["pct", "pct", /^\d\d?$/],
  ["testing", "t", /^y$/],
];
const FORWARDED = ["forwarded", "trusted_forwarder", "mailing_list"];

/** Undefined for other XML. */
export function readDmarcReport(xml: string): DmarcReport | undefined {
  const heading = new Map<string, Element>();
  const rows: DmarcRow[] = [];
  let records = 0;
  const outcome = readChildren(xml, "feedback", (child) => {
    if (++records > MAX_ROWS + 10 || rows.length > MAX_ROWS) throw tooManyRows();
    if (child.name === "record") rows.push(...rowsOf(child));
    else if (child.name === "report_metadata" || child.name === "policy_published") heading.set(child.name, child);
  });
  if (outcome === "no such root") return undefined;
  const [metadata, policy] = [heading.get("report_metadata"), heading.get("policy_published")];
  const domain = domainOf(textIn(policy, "domain"));
  if (!domain) throw new Unreadable("it does not say which domain it is about");
  const range = childOf(metadata, "date_range");
  const tags = TAGS.flatMap(([element, tag, values]) => {
    const value = wordIn(policy, element);
    return values.test(value) ? [[tag, value]] : [];
  });
  return {
    kind: "dmarc",
    domain,
    reporter: textOf(textIn(metadata, "org_name")) || domainOf(textIn(metadata, "email")) || "unnamed",
    id: textOf(textIn(metadata, "report_id")),
    ...periodOf(textIn(range, "begin"), textIn(range, "end")),
    tags: Object.fromEntries(tags),
    rows: merged(rows.map((row) => (row.from ? row : { ...row, from: domain }))),
  };
}

const wordIn = (parent: Element | undefined, name: string): string => textIn(parent, name).toLowerCase();

function rowsOf(record: Element): DmarcRow[] {
  const results = childOf(record, "auth_results");
  const spf = childrenOf(results, "spf").filter((each) => wordIn(each, "result") === "pass");
  const envelope = spf.find((each) => wordIn(each, "scope") !== "helo") ?? spf[0];
  const signatures = childrenOf(results, "dkim").flatMap(signatureOf);
  signatures.sort((a, b) => Number(b.passes) - Number(a.passes));
  const rows = childrenOf(record, "row");
  if (rows.length > MAX_ROWS_IN_RECORD) throw new Unreadable(`one of its records has over ${MAX_ROWS_IN_RECORD} rows`);
  return rows.flatMap((row) => {
    const [ip, written] = [textIn(row, "source_ip"), textIn(row, "count")];
    // For a day without mail, some send one empty row.
    const count = ip === "" && written === "" ? 0 : countOf(written);
    if (count === 0) return [];
    const evaluated = childOf(row, "policy_evaluated");
    return {
      ip: addressOf(ip),
      count,
      from: domainOf(textIn(childOf(record, "identifiers") ?? childOf(record, "identities"), "header_from")),
      dkim: wordIn(evaluated, "dkim") === "pass",
      spf: wordIn(evaluated, "spf") === "pass",
      envelope: domainOf(textIn(envelope, "domain")) || undefined,
      signatures: signatures.slice(0, MAX_SIGNATURES),
      isForwarded: childrenOf(evaluated, "reason").some(speaksOfForwarding) || undefined,
    };
  });
}

function addressOf(written: string): string {
  const bare = written.replace(/^\[(.*)\]$/, "$1").replace(/%.*/s, "");
  return isIP(bare) && ipaddr.isValid(bare) ? ipaddr.process(bare).toString() : "unknown";
}

function signatureOf(result: Element): Signature[] {
  const [domain, status] = [domainOf(textIn(result, "domain")), wordIn(result, "result")];
  if (!domain.includes(".") || status === "none") return [];
  return [{ domain, selector: domainOf(textIn(result, "selector")) || undefined, passes: status === "pass" }];
}

function speaksOfForwarding(reason: Element): boolean {
  return FORWARDED.includes(wordIn(reason, "type")) || wordIn(reason, "comment").includes("arc=pass");
}

/** Some reporters give each message a row of its own. */
function merged(rows: readonly DmarcRow[]): DmarcRow[] {
  const alike = new Map<string, DmarcRow>();
  for (const row of rows) {
    const key = JSON.stringify({ ...row, count: 0 });
    alike.set(key, { ...row, count: row.count + (alike.get(key)?.count ?? 0) });
  }
  return [...alike.values()];
}
