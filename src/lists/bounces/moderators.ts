// No notice can tell a list's owner that notices do not arrive, so the log must.
import type { Logger } from "pino";
import type { List } from "../list.js";

/** `address` is one of the list's moderators. */
export function warnOfLostNotice(log: Logger, list: List, address: string, reason: string): void {
  const [who, setting] = address === list.owner ? ["the owner", "owner"] : ["an admin", "admins"];
  log.warn(
    { list: list.address, to: `<${address}>`, reason },
    `list notice: mail to ${who} has bounced. Mend the mailbox ${address}, or change the list's "${setting}" setting`,
  );
}
