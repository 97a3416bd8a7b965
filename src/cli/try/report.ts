import { authenticate } from "../../auth/verify.js";
import { parseMessage } from "../../mail/message.js";
import type { HeaderField, Message } from "../../mail/types.js";
import type { Resolver } from "../../net/dns.js";
import type { ScoredSymbol } from "../../scan/engine/rule.js";
import { plainSummary } from "../../state/outcome.js";
import { printable } from "../../util/printable.js";
import { explainSymbols } from "../explain.js";
import { type Result, SERVER_NAME } from "./mock-smtpd.js";
import type { Scenario } from "./samples.js";

const MAX_LINE = 200;
const VERIFY_TIMEOUT_MS = 5000;

interface LogRecord {
  readonly msg?: string;
  readonly score?: number;
  readonly symbols?: readonly ScoredSymbol[];
  readonly because?: string;
  readonly why?: string;
  readonly dkim?: string;
}

/** What the filter answered, logged and changed. */
export async function report(
  scenario: Scenario,
  result: Result,
  log: readonly string[],
  dns: Resolver,
): Promise<string> {
  const record: LogRecord = JSON.parse(log.findLast((line) => line.includes(`"id":"${result.id}"`)) ?? "{}");
  const reason = record.because ?? record.why;
  const score = record.score === undefined ? "" : ` (score ${record.score.toFixed(2)})`;
  const sent = parseMessage(scenario.delivery.message);
  const lines = [
    `Subject: ${sent.subject}`,
    `Verdict: ${plainSummary(record.msg ?? "none logged")}${reason ? `, because ${reason}` : ""}${score}`,
    `SMTP:    ${result.refusal ?? "250 accepted"}`,
    ...explainSymbols(record.symbols ?? []),
  ];
  if (!result.refusal) {
    const returned = parseMessage(result.message);
    lines.push(...addedFields(sent, returned), ...wrapping(sent, returned));
    if (record.dkim) lines.push(...(await signatureChecks(sent, returned, dns)));
  }
  const heading = `== ${printable(scenario.title, MAX_LINE)}`;
  return [heading, ...lines.map((line) => `   ${printable(line, MAX_LINE)}`), ""].join("\n");
}

function newFields(sent: Message, returned: Message): HeaderField[] {
  const old = new Set(sent.headers.fields.map(({ raw }) => raw));
  return returned.headers.fields.filter(({ raw }) => !old.has(raw));
}

function addedFields(sent: Message, returned: Message): string[] {
  return newFields(sent, returned).flatMap(({ raw }) =>
    raw
      .trimEnd()
      .split("\r\n")
      .map((line) => `+ ${line}`),
  );
}

function wrapping(sent: Message, returned: Message): string[] {
  if (sent.headers.get("from") === returned.headers.get("from")) return [];
  const inner = returned.parts.find(({ type }) => type === "message/rfc822");
  if (!inner) return [];
  const state = inner.content().equals(sent.raw) ? "byte for byte" : "without Bcc and over-long lines";
  const notice = returned.texts[0]?.text.trim().split("\n") ?? [];
  return [...notice.map((line) => `| ${line}`), `| [message/rfc822: the original, ${state}]`];
}

async function signatureChecks(sent: Message, returned: Message, resolver: Resolver): Promise<string[]> {
  const { dkim } = await authenticate({
    raw: returned.raw,
    fields: returned.headers.fields,
    authors: returned.headers.addresses("from"),
    ip: undefined,
    helo: undefined,
    sender: undefined,
    hostname: SERVER_NAME,
    resolver,
    timeoutMs: VERIFY_TIMEOUT_MS,
  });
  const added = newFields(sent, returned).map(({ raw }) => raw.replace(/\s/g, ""));
  return dkim
    .filter(({ fingerprint }) => added.some((raw) => raw.includes(`b=${fingerprint}`)))
    .map(({ domain, status }) => `DKIM:    checked as a receiver would, the signature of ${domain} gives: ${status}`);
}
