import type { Backend } from "../smtpd/connection.js";
import type { Refusal } from "../smtpd/jobs.js";

/** Reading the configuration costs a second of CPU, which not every client may ask for. */
const RETRY_MS = 10_000;
const NOT_CONFIGURED: Refusal = {
  code: 451,
  status: "4.3.5",
  text: "The mail filter's configuration has a fault, try again later",
};

/**
 * Stands in for the workers while no configuration can be used, so that smtpd stays up and senders keep their mail.
 * New mail makes it call `retry`, which resolves with the backend to use, or with what is still wrong.
 */
export function unconfiguredBackend(retry: () => Promise<Backend | string>, log: (line: string) => void): Backend {
  let latest: Promise<Backend | string>;
  let triedAt = -Infinity;
  return {
    // smtpd must ask at RCPT TO too, for the workers that may follow.
    interests: { phases: ["mail-from", "rcpt-to"] },
    // No message gets past MAIL FROM.
    maxMessage: Infinity,
    async run(job) {
      if (performance.now() - triedAt > RETRY_MS) [latest, triedAt] = [retry(), performance.now()];
      const found = await latest;
      if (typeof found !== "string") return found.run(job);
      log(`error: ${job.session.id} deferred with 451, as the configuration cannot be used: ${found.split("\n")[0]}`);
      return { refusal: NOT_CONFIGURED };
    },
  };
}
