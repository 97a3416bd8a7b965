// The plain words for what became of a message. The log, JSON's `action` and the configuration use rspamd's.

export const OUTCOMES = ["delivered", "junk", "refused", "deferred", "released", "sent"] as const;

export type Outcome = (typeof OUTCOMES)[number];

const OUTCOME_OF_ACTION: Readonly<Record<string, Outcome>> = {
  "no action": "delivered",
  "add header": "junk",
  "rewrite subject": "junk",
  greylist: "deferred",
  "soft reject": "deferred",
  reject: "refused",
  released: "released",
  "list copy": "sent",
};

interface Verdict {
  readonly action: string;
  readonly direction?: string;
}

export function outcomeOf({ action, direction }: Verdict): Outcome {
  const outcome = OUTCOME_OF_ACTION[action] ?? "delivered";
  return direction === "outbound" && outcome === "delivered" ? "sent" : outcome;
}

/** Such as "junk (add header)". */
export function inBothWords(verdict: Verdict, outcome = outcomeOf(verdict)): string {
  return outcome === verdict.action ? outcome : `${outcome} (${verdict.action})`;
}

/** The start of a log line, such as "inbound: reject", with the plain word put in. Other summaries are plain already. */
export function plainSummary(summary: string): string {
  return summary.replace(
    /^(inbound|outbound): (no action|add header|rewrite subject|greylist|soft reject|reject)\b/,
    (_, direction, action) => `${direction}: ${inBothWords({ direction, action })}`,
  );
}
