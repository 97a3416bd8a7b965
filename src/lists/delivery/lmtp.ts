// The socket to which smtpd delivers. A message is answered when its work is done, so smtpd's queue keeps it safe.

import { once } from "node:events";
import { chmodSync, lstatSync, mkdirSync, unlinkSync } from "node:fs";
import { connect } from "node:net";
import { dirname } from "node:path";
import { buffer } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { asciiHost } from "../../mail/domains.js";
import { reasonOf, stackOf } from "../../util/reason.js";
import { findTarget, type Target } from "../addresses.js";
import type { RunningJobs } from "./jobs.js";
import { receive, Undeliverable } from "./receive.js";
import type { DeliveryContext } from "./send-copy.js";

/** smtpd ends a delivery after 300 s. The work goes on, and smtpd's next try waits for it again. */
const REPLY_TIMEOUT_MS = 240_000;

export async function startLmtp(context: DeliveryContext, jobs: RunningJobs, path: string): Promise<{ close(): void }> {
  const { lists, log } = context;
  const reply = (responseCode: number, text: string): Error => Object.assign(new Error(text), { responseCode });
  function targetOf(recipient: string): Target | undefined {
    // smtp-server hands over the domain in Unicode.
    const target = findTarget(lists, recipient.replace(/[^@]*$/, asciiHost), "");
    return target?.list.route === "managed" && target.purpose !== "unknown" ? target : undefined;
  }

  async function take(target: Target, sender: string, raw: Buffer): Promise<string | Error> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error("it is still being sent")), REPLY_TIMEOUT_MS);
    });
    try {
      await Promise.race([receive(context, target, { sender, raw }, (name, work) => jobs.once(name, work)), late]);
      return "2.0.0 Done";
    } catch (error) {
      const isFinal = error instanceof Undeliverable;
      log.warn(
        { list: target.list.address, because: reasonOf(error), stack: stackOf(error) },
        `list mail: ${isFinal ? "refused" : "deferred"}`,
      );
      // smtpd may quote this to the author.
      return isFinal ? reply(550, `5.7.1 ${error.message}`) : reply(451, "4.3.0 The list has not finished with it yet");
    } finally {
      clearTimeout(timer);
      jobs.wake();
    }
  }

  const server = new SMTPServer({
    lmtp: true,
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    lenientAddressParsing: true,
    socketTimeout: 2 * REPLY_TIMEOUT_MS,
    closeTimeout: 100,
    onRcptTo: ({ address }, _, done) => done(targetOf(address) ? undefined : reply(550, "5.1.1 No such list address")),
    onData(stream, { envelope }, done) {
      const targets = envelope.rcptTo.map(({ address }) => targetOf(address) as Target);
      const sender = envelope.mailFrom ? envelope.mailFrom.address : "";
      buffer(stream)
        .then((raw) => Promise.all(targets.map((target) => take(target, sender, raw))))
        .then((replies) => done(null, replies as never), done);
    },
  });
  server.on("error", (error) => log.warn(`list socket: ${reasonOf(error)}`));
  // See wake-service.ts.
  server.server.on("connection", () => jobs.wake());
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    await removeIfStale(path);
    await once(server.listen(path), "listening");
    chmodSync(path, 0o600);
  } catch (error) {
    throw new Error(`cannot listen on lists.lmtp_socket: ${reasonOf(error)}. The filter's user must own its folder`);
  }
  return { close: () => server.close() };
}

/** A killed service leaves its socket behind. */
async function removeIfStale(path: string): Promise<void> {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSocket()) return;
  const socket = connect(path);
  const error = await once(socket, "connect").then(
    () => undefined,
    (failure: NodeJS.ErrnoException) => failure,
  );
  socket.destroy();
  if (error?.code === "ECONNREFUSED") unlinkSync(path);
}
