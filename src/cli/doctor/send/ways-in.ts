// The two ways by which a probe reaches smtpd: as a local program's mail, and as a stranger's.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, isIPv4, type Socket } from "node:net";
import { networkInterfaces } from "node:os";
import { text } from "node:stream/consumers";
import SMTPConnection from "nodemailer/lib/smtp-connection";
import { reasonOf } from "../../../util/reason.js";
import type { Listener } from "../../smtpd-conf/conf.js";
import { asFilter, smtpdAccount } from "../host.js";
import { addressOnThisHost } from "../smtpd-state.js";

export interface Failure {
  readonly reply: string;
  /** Whether smtpd answered the recipient with it. */
  readonly isAtRecipient: boolean;
}

export interface WayIn {
  readonly name: string;
  /** Undefined once smtpd has queued the message. */
  send(from: string, to: string, message: string): Promise<Failure | undefined>;
}

const TIMEOUT_MS = 60_000;
/** It never leaves the host, yet smtpd does not count it as local. Only Linux has it without an alias. */
const STRANGER = "127.0.0.2";
/** Version 2 of the PROXY protocol: a TCP connection from 127.0.0.2 port 1025 to 127.0.0.1 port 25. */
const PROXY_HEADER = Buffer.from("0d0a0d0a000d0a515549540a2111000c7f0000027f00000104010019", "hex");

export function bySendmail(smtpctl: string): WayIn {
  // As root, a refused message would be written over root's dead.letter.
  const options = { ...asFilter(smtpdAccount()), argv0: "sendmail", timeout: TIMEOUT_MS };
  return {
    name: "sendmail",
    async send(from, to, message) {
      const child = spawn(smtpctl, ["-v", "-f", from || "<>", "--", to], options);
      child.stdin.on("error", () => {}).end(message.replaceAll("\r\n", "\n"));
      const [talk, errors, [status]] = await Promise.all([
        text(child.stdout),
        text(child.stderr),
        once(child, "close"),
      ]);
      if (status === 0) return undefined;
      const reply = errors
        .trim()
        .split("\n")[0]
        ?.replace(/^sendmail: (command failed: )?/, "");
      const isAtRecipient = /^>>> RCPT/m.test(talk) && !/^>>> DATA/m.test(talk);
      return { reply: reply || "sendmail got no answer", isAtRecipient };
    },
  };
}

/** Undefined if the listener has no address on this host. */
export function byListener(listener: Listener, helo: string, { asStranger = true } = {}): WayIn | undefined {
  const host = addressOnThisHost(listener);
  if (!host) return undefined;
  const isOwn = Object.values(networkInterfaces()).some((all) => all?.some(({ address }) => address === STRANGER));
  const localAddress = asStranger && process.platform === "linux" && isIPv4(host) && !isOwn ? STRANGER : undefined;
  return {
    name: `port ${listener.port}`,
    async send(from, to, message) {
      const socket = connect({ host, port: listener.port, localAddress });
      try {
        await once(socket, "connect");
        if (listener.has("proxy-v2")) socket.write(PROXY_HEADER);
        await transact(socket, helo, { from, to }, message);
        return undefined;
      } catch (error) {
        const { response, command } = error as { response?: string; command?: string };
        return { reply: response ?? reasonOf(error), isAtRecipient: command === "RCPT TO" };
      } finally {
        socket.destroy();
      }
    },
  };
}

function transact(socket: Socket, name: string, envelope: { from: string; to: string }, message: string) {
  const timeouts = { greetingTimeout: TIMEOUT_MS, socketTimeout: TIMEOUT_MS };
  const smtp = new SMTPConnection({ connection: socket, name, ignoreTLS: true, ...timeouts });
  return new Promise<void>((resolve, reject) => {
    smtp.on("error", reject).on("end", () => reject(new Error("smtpd closed the connection")));
    smtp.connect((error) => {
      if (error) reject(error);
      else smtp.send(envelope, message, (refusal) => (refusal ? reject(refusal) : resolve()));
    });
  }).finally(() => smtp.close());
}
