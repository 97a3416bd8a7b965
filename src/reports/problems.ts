// What is wrong with a source of our mail, and how to mend it.
import { counted } from "../util/counted.js";
import { passes, sumOf } from "./report.js";
import type { Sighting, Source, Traced } from "./sources.js";

/** DNS fails now and then at any receiver. */
const TOLERATED_SHARE = 0.01;
/** A source is mended once its reports have been good for this many days. */
const MENDED_DAYS = 7;
/** Less, on one day alone, is more likely a spammer with a domain of their own than a service of ours. */
const FEWEST_OF_SERVICE = 5;
/** Of all our mail, the share that may fail after forwarding. */
const FORWARDING_LOSS = { quarantine: 0.1, reject: 0.02 };

export interface Problem {
  /** The mildest policy that it stands in the way of, or null. */
  readonly blocks: "quarantine" | "reject" | null;
  readonly source?: string;
  readonly messages: number;
  readonly text: string;
  readonly fix: string;
}

/** What to mend first comes first. */
export function problemsOf(traced: readonly Traced[], domain: string): Problem[] {
  const rank = ({ blocks }: Problem): number => ["quarantine", "reject", null].indexOf(blocks);
  return [...traced.flatMap((each) => problemOf(each, domain) ?? []), ...forwardingLoss(traced)].sort(
    (a, b) => rank(a) - rank(b) || b.messages - a.messages,
  );
}

/** The messages that lack something, unless they are few, or the source has done better for a week. */
function lacking(rows: readonly Sighting[], has: (row: Sighting) => boolean): number {
  const bad = rows.filter((row) => !has(row));
  const lastDay = (some: readonly Sighting[]): number => some.reduce((last, { day }) => Math.max(last, day), 0);
  const [count = 0, all = 0] = [bad, rows].map((some) => sumOf(some, ({ count }) => count));
  // Good mail from one domain says nothing of a monthly newsletter from another.
  const isMended = [...new Set(bad.map(({ from }) => from))].every(
    (domain, index) => index < 100 && lastDay(rows.filter(({ from }) => from === domain)) - lastDay(bad) >= MENDED_DAYS,
  );
  return count <= all * TOLERATED_SHARE || isMended ? 0 : count;
}

function problemOf({ source, rows }: Traced, domain: string): Problem | undefined {
  const { kind, name } = source;
  if (kind === "forger" || kind === "forwarder") return undefined;
  const who = source.host ? `${name} (${source.host})` : name;
  const problem = (blocks: Problem["blocks"], messages: number, text: string, fix: string): Problem => ({
    blocks,
    source: name,
    messages,
    text: text.replace("%", `${messages.toLocaleString("en")} of ${counted(source.messages, "message")}`),
    fix,
  });
  const failed = lacking(rows, passes);
  const disown = `If it is not yours, add to postern.conf: reports { not_ours = ["${name}"]; }`;
  const sign =
    kind === "own"
      ? `Send that mail through Postern, so that it is signed, and check the key and the SPF record with "postern doctor".`
      : `Turn on DKIM for ${domain} in the settings of that service, and publish the key that it gives you.`;
  if (failed > 0 && kind === "own") return problem("quarantine", failed, `Our server ${who} fails DMARC for %.`, sign);
  if (failed > 0 && kind === "unknown") {
    const fix = `If it is yours, such as a web server, have it send through this mail server. ${disown}`;
    return problem("quarantine", failed, `${who} has neither SPF nor DKIM for %.`, fix);
  }
  if (failed > 0) {
    const text = `${who} fails DMARC for %, as neither its SPF nor its DKIM is valid for ${domain}.`;
    return problem(isOneOff(source) ? null : "quarantine", failed, text, `${sign} ${disown}`);
  }
  const unsigned = lacking(rows, ({ dkim }) => dkim);
  if (unsigned > 0) {
    return problem("reject", unsigned, `${who} has no valid DKIM for %, which fail once they are forwarded.`, sign);
  }
  const unlisted = kind === "own" ? lacking(rows, ({ spf }) => spf) : 0;
  if (unlisted === 0) return undefined;
  return problem(null, unlisted, `Our server ${who} passes by DKIM alone for %.`, 'Check SPF with "postern doctor".');
}

const isOneOff = ({ days, messages, passed }: Source): boolean =>
  days === 1 && messages < FEWEST_OF_SERVICE && passed === 0;

function forwardingLoss(traced: readonly Traced[]): Problem[] {
  const sources = traced.map(({ source }) => source);
  const failing = sources.filter(({ kind, failed }) => kind === "forwarder" && failed > 0);
  const messages = sumOf(failing, ({ failed }) => failed);
  if (messages === 0) return [];
  const share = messages / (messages + sumOf(sources, ({ passed }) => passed));
  const names = failing.sort((a, b) => b.failed - a.failed).map(({ name }) => name);
  return [
    {
      blocks: share > FORWARDING_LOSS.quarantine ? "quarantine" : share > FORWARDING_LOSS.reject ? "reject" : null,
      messages,
      text: `Our signature was broken on ${counted(messages, "message")} that came by way of ${names.slice(0, 3).join(", ")}.`,
      fix: 'A mailing list or a forwarder has probably changed them: ask it to rewrite From. If that is your own server or relay, run "postern doctor". If it only pretends to forward, add it to reports.not_ours.',
    },
  ];
}
