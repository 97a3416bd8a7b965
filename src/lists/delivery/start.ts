// Opens the LMTP socket and the web server, and starts the task runner.

import { setTimeout as sleep } from "node:timers/promises";
import { SmtpClient } from "../../net/smtp-client.js";
import type { StoreConfig } from "../../store/schema.js";
import { createLists } from "../list.js";
import type { ListsConfig } from "../schema.js";
import { needsWebServer, startWebServer } from "../web/server.js";
import { RunningJobs } from "./jobs.js";
import { startLmtp } from "./lmtp.js";
import { type DeliveryContext, listSigner } from "./send-copy.js";
import { runTasks } from "./task-runner.js";

/** For the copies in flight to be recorded, within the two seconds that the service has to end. */
const GRACE_MS = 1500;

export type ListSettings = ListsConfig & StoreConfig & Pick<DeliveryContext, "signing" | "domains">;
export type ListServices = Pick<DeliveryContext, "resolver" | "store" | "log" | "now">;

export async function startDelivery(settings: ListSettings, services: ListServices) {
  const { lmtp_socket, smtp_server, unsubscribe_socket } = settings.lists;
  const stop = new AbortController();
  const jobs = new RunningJobs();
  const context: DeliveryContext = {
    ...services,
    lists: createLists(settings),
    smtp: new SmtpClient(smtp_server, {
      helo: "localhost",
      explain: (reason) => `cannot send through ${smtp_server}: ${reason}. See "postern list smtpd"`,
    }),
    signing: settings.signing,
    signer: listSigner(settings.signing),
    stateDir: settings.state_dir,
    domains: settings.domains,
    stopping: stop.signal,
    onTask: () => jobs.wake(),
  };
  const lmtp = await startLmtp(context, jobs, lmtp_socket as string);
  const web = context.lists.managed.some(needsWebServer)
    ? await startWebServer(context, unsubscribe_socket)
    : undefined;
  void runTasks(context, jobs);
  return {
    async close(): Promise<void> {
      stop.abort(new Error("the service is stopping"));
      web?.close();
      await Promise.race([jobs.settled(), sleep(GRACE_MS, undefined, { ref: false })]);
      // The answers to the finished jobs are still to be written.
      await sleep(0);
      lmtp.close();
      context.smtp.close();
    },
  };
}
