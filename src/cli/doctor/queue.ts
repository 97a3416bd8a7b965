// Is mail stuck in smtpd's queue?
import { type Finding, findingsOf } from "./finding.js";

const { ok, advice, fault } = findingsOf("queue");
/** Greylisting, or a receiver's restart, is over by then. */
const STUCK_SECONDS = 3600;
const RETRY = '"smtpctl schedule all" tries again at once, and "smtpctl show queue" lists them.';

interface Waiting {
  readonly id: string;
  readonly type: string;
  readonly isPaused: boolean;
  readonly isBounce: boolean;
  readonly to: string;
  readonly seconds: number;
  readonly error: string;
}

/** Takes what "smtpctl show queue" gave. */
export function checkQueue({ output, error }: { output: string; error: string | undefined }, now: Date): Finding[] {
  const all = output.split("\n").flatMap((line) => waitingIn(line, now));
  const groups = new Map<keyof typeof REPORTS | undefined, Waiting[]>();
  for (const each of all) {
    const group = groups.get(troubleOf(each)) ?? [];
    groups.set(troubleOf(each), group);
    group.push(each);
  }
  const found = Object.entries(REPORTS).flatMap(([trouble, report]) => {
    const group = groups.get(trouble as keyof typeof REPORTS);
    return group ? report(described(group), oldestOf(group)) : [];
  });
  if (error) found.push(advice(`the queue could not be read to its end: ${error}`, 'Run "smtpctl show queue".'));
  return found.length > 0 ? found : [ok(all.length === 0 ? "it is empty" : "no mail is stuck in it")];
}

const REPORTS = {
  paused: (mail: string, { id }: Waiting) =>
    fault(`mail is paused: ${mail}`, `Run "smtpctl resume envelope all", or "smtpctl remove ${id}".`),
  local: (mail: string) =>
    fault(`mail cannot be delivered on this host: ${mail}`, `Mend the mailbox, or start Dovecot. Then ${RETRY}`),
  outgoing: (mail: string, { id }: Waiting) =>
    fault(
      `outgoing mail has been stuck for over an hour: ${mail}`,
      `Check the relay host's login, or that port 25 is open outwards. ${RETRY} If only the address is wrong: smtpctl remove ${id}`,
    ),
  bounces: (mail: string) =>
    advice(`bounces cannot be sent: ${mail}`, "Their addresses are often forged. smtpd gives up after some days."),
};

function troubleOf({ type, isPaused, isBounce, seconds, error }: Waiting): keyof typeof REPORTS | undefined {
  if (isPaused) return "paused";
  if (type === "mda") return error || seconds > STUCK_SECONDS ? "local" : undefined;
  if (seconds <= STUCK_SECONDS) return undefined;
  return isBounce ? "bounces" : "outgoing";
}

const oldestOf = (group: readonly Waiting[]): Waiting => group.reduce((a, b) => (b.seconds > a.seconds ? b : a));

function described(group: readonly Waiting[]): string {
  const { to, error } = oldestOf(group);
  const count = group.length === 1 ? "1 message," : `${group.length} messages, the oldest`;
  return `${count} to ${to}${error && ` (${error})`}`;
}

/** The addresses and the error may hold a bar themselves, so the fields are found from both sides of the times. */
function waitingIn(line: string, now: Date): Waiting[] {
  const match = /^([\da-f]{16})\|\w*\|(\w+)\|([\w,]*)\|(.*?)\|(\d+)\|\d+\|\d+\|\d+\|\w+\|-?\d*\|(.*)/.exec(line);
  if (!match) return [];
  const [, id = "", type = "", flags = "", addresses = "", created, error = ""] = match;
  const isBounce = type === "bounce" || addresses.startsWith("@|");
  const to = addresses.slice(addresses.lastIndexOf("|") + 1);
  const seconds = now.getTime() / 1000 - Number(created);
  return [{ id, type, isPaused: flags.includes("suspend"), isBounce, to, seconds, error }];
}
