// What the store knows of the lessons that Dovecot has handed in, or has failed to.

import { lessonArrivals } from "../../learn/lessons/arrivals.js";
import type { Config } from "../../settings/schema.js";
import type { Store } from "../../store/store.js";
import { dayOf } from "../../util/day.js";
import { type Finding, findingsOf } from "./finding.js";

const { ok, advice, fault } = findingsOf("lessons");
const QUIET_DAYS = 30;
const QUIET_MS = QUIET_DAYS * 86_400_000;

export async function checkArrivals(store: Store, { classifier }: Config, now: number): Promise<Finding[]> {
  const { socket, controller } = await lessonArrivals(store);
  const last = Math.max(socket.arrived ?? 0, controller.arrived ?? 0);
  const [failed] = [socket.failed, controller.failed]
    .filter((each) => each !== undefined)
    .filter(({ time }) => time > last && time > now - QUIET_MS);
  if (failed) {
    const cause =
      failed === socket.failed ? "Mend that" : "Have Dovecot teach through the socket: see docs/training.md";
    const text = `a lesson was lost on ${dayOf(failed.time)}, and none has arrived since: ${failed.reason}`;
    return [fault(text, `${cause}. Then run "postern doctor --send", or move a message into Junk.`)];
  }
  if (last > now - QUIET_MS) return [ok(`the last one arrived on ${dayOf(last)}`)];
  if (!classifier.learn_socket || (socket.opened ?? now) > now - QUIET_MS) return [];
  const fix = "If users do move mail into or out of Junk, read Dovecot's log.";
  return [advice(`none has arrived from Dovecot for over ${QUIET_DAYS} days`, fix)];
}
