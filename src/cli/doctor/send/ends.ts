// What the place at which a message ends is, and whether a probe may go there.
import { findAccount } from "../../../auth/signing/keygen.js";
import type { SmtpdConf } from "../../smtpd-conf/conf.js";
import type { Dovecot } from "../dovecot.js";
import type { Envelope } from "./spool.js";

export interface End {
  /** Only a "mailbox" or the "lists" service is sent a probe. What lies "beyond" might pass it on, or act on it. */
  readonly kind: "mailbox" | "lists" | "beyond" | "root" | "discarded";
  /** In words, to follow "to". */
  readonly place: string;
  readonly envelope: Envelope;
}

export interface Deliveries {
  readonly conf: SmtpdConf;
  readonly listSocket: string | undefined;
  readonly dovecot: Dovecot | undefined;
}

/** Dovecot's Sieve forwards through smtpd, where the filter stops a probe. The rules of procmail may do anything. */
const DOVECOT_LDA = /^\S*(dovecot-lda|dovecot\/deliver)(\s[^|;&`]*)?$/;

export function endOf(envelope: Envelope, { conf, listSocket, dovecot }: Deliveries): End {
  const { type, address, user = "", command } = envelope;
  const end = (kind: End["kind"], place: string): End => ({ kind, place, envelope });
  if (type !== "mda") return end("beyond", `${address} by relay`);
  const action = conf.actions.find(({ name }) => name === envelope.action);
  if (!action) return end("beyond", `the action "${envelope.action}", which is no longer in smtpd.conf`);
  const { method, target = "", statement } = action;
  const words = statement.tokens.map(({ text }) => text);
  const file = command && /\/mail\.mboxfile -f \S+ (.*)/.exec(command)?.[1];
  if (file === "/dev/null") return end("discarded", file);
  const runsAs = words.includes("user") ? (words[words.indexOf("user") + 1] ?? user) : user;
  // smtpd runs no delivery as root but that to an mbox. For LMTP that depends on its version, and the probe will tell.
  const needsUser = command !== undefined || (method !== "mbox" && method !== "lmtp");
  if (needsUser && !words.includes("userbase") && findAccount(runsAs)?.uid === 0) return end("root", runsAs);
  if (file) return end("mailbox", `the file ${file}`);
  const program = command ?? (method === "mda" ? (words[3] ?? "") : undefined);
  // Its arguments may hold a password.
  if (program !== undefined)
    return end(
      DOVECOT_LDA.test(program) && !dovecot?.sendsElsewhere ? "mailbox" : "beyond",
      `the program ${program.split(" ")[0]} for ${user}`,
    );
  if (method !== "lmtp") return end("mailbox", `the ${method === "mbox" ? "mbox" : "Maildir"} of ${user}`);
  const socket = target.replace(/^unix:/, "");
  if (socket === listSocket) return end("lists", `the list ${address}`);
  const isHere = socket.startsWith("/") || isOnLoopback(socket.replace(/^inet:/, ""));
  return end(
    isHere && !dovecot?.sendsElsewhere ? "mailbox" : "beyond",
    `${words.includes("rcpt-to") ? address : user} at ${socket}`,
  );
}

export const keyOf = ({ envelope: { type, action }, place }: End): string => `${type} ${action} ${place}`;

export function placesOf(ends: readonly End[]): string {
  const places = [...new Set(ends.map(({ place }) => place))].sort();
  return places.length > 4 ? `${places.slice(0, 3).join(", ")} and ${places.length - 3} more` : places.join(" and ");
}

/** For "HOST" or "HOST:PORT". A name that merely begins like loopback's does not count. */
const isOnLoopback = (address: string): boolean => /^(localhost|127(\.\d+){3}|\[(ipv6:)?::1\])(:\w+)?$/i.test(address);
