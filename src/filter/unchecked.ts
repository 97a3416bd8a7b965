// What `on_error = "accept"` lets through when no worker answers. It runs in the front, so it loads no library.
import { BlockList, isIPv6 } from "node:net";
import { draftOf, piecesOf, without } from "../mail/edit.js";
import { envelopeAddress } from "../mail/envelope.js";
import type { Config } from "../settings/schema.js";
import type { Answer, EnvelopeJob, MessageJob, Session } from "../smtpd/jobs.js";
import { localRoleOf } from "../smtpd/local-ports.js";
import { portOf } from "../smtpd/protocol.js";

/** Without a worker nobody can tell which Authentication-Results pose as ours, so they all go. */
const FORGEABLE = /^(x-spam(-|$)|x-postern-|authentication-results$)/;
const LF = 0x0a;

/** Undefined for mail that must wait: all that is more than a stranger's message to a person. */
export function uncheckedAnswer(config: Config, job: EnvelopeJob | MessageJob): Answer | undefined {
  const { session } = job;
  if (config.on_error !== "accept" || isOurs(config, session) || localRoleOf(session, config.outbound))
    return undefined;
  const recipients = job.phase === "message" ? session.recipients : [session.recipients[0], job.recipient];
  if (recipients.some((recipient) => recipient && isSpecial(config, recipient, session))) return undefined;
  if (job.phase !== "message") return {};

  const draft = draftOf(job.message);
  const isRelease = draft.fields.some(({ name }) => name === "x-postern-release");
  // Only a worker can fold a line without damage.
  if (isRelease || hasLineOver(job.message, job.maxLine)) return undefined;
  // smtpd's own mark stands above its Received field.
  const isSmtpdMark = (index: number): boolean => index === 0 && draft.fields[1]?.name === "received";
  return { message: piecesOf(without(draft, ({ name }, index) => FORGEABLE.test(name) && !isSmtpdMark(index))) };
}

/** Unsigned, our users' mail may be refused for good further on. And smtpd relays whatever passes the lists' listener. */
function isOurs({ trusted_networks, list, lists }: Config, { login, viaSocket, ip, listener }: Session): boolean {
  const isListsListener = Object.keys(list).length > 0 && portOf(listener) === portOf(lists.smtp_server);
  return login !== undefined || viaSocket || isListsListener || (ip !== undefined && isInAny(trusted_networks, ip));
}

function isInAny(networks: readonly string[], ip: string): boolean {
  const familyOf = (address: string) => (isIPv6(address) ? "ipv6" : "ipv4");
  const blocks = new BlockList();
  for (const [address = "", bits] of networks.map((network) => network.split("/"))) {
    if (bits === undefined) blocks.addAddress(address, familyOf(address));
    else blocks.addSubnet(address, Number(bits), familyOf(address));
  }
  return blocks.check(ip, familyOf(ip));
}

/** A list with its command addresses and aliases, or a training address. Only a worker can admit a post. */
function isSpecial({ list, lists, classifier }: Config, recipient: string, { serverName }: Session): boolean {
  const { address, untagged, domain } = envelopeAddress(recipient, serverName);
  if (Object.values(list).some(({ aliases }) => aliases?.includes(address) || aliases?.includes(untagged))) return true;
  return [...Object.keys(list), lists.robot, classifier.spam_address, classifier.ham_address].some((special) => {
    const [name = "", itsDomain] = special?.split("@") ?? [];
    return itsDomain === domain && address.startsWith(name) && !/[a-z\d]/.test(address.charAt(name.length));
  });
}

function hasLineOver(message: Buffer, maxLine: number): boolean {
  for (let start = 0, end = 0; start < message.length; start = end) {
    end = message.indexOf(LF, start) + 1 || message.length;
    const stuffing = message[start] === 0x2e ? 1 : 0;
    if (end - start - "\r\n".length + stuffing > maxLine) return true;
  }
  return false;
}
