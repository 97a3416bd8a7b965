import type { Arrived } from "../lists/policy.js";
import type { Stamp } from "../lists/seals.js";
import type { ListContext } from "../lists/state/tables.js";
import type { Outcome } from "./outcome.js";
import type { InHand, Services, Settings } from "./route.js";
import type { Scan } from "./scanner.js";

export type ListSite = Services & ListContext & { readonly settings: Settings };

/** A message for a list's address. An admin's password has been taken out of it. */
export interface ListMail extends InHand {
  /** Undefined for our own users' mail, and for a copy. */
  readonly scan: Scan | undefined;
  /** Set if another of our lists has sent it. */
  readonly copy: Stamp | undefined;
  readonly password: string | undefined;
  /** For the log. */
  readonly details: Outcome["details"];
}

export function arrived({ job, message, scan }: ListMail): Arrived {
  return { headers: message.headers, sender: job.session.sender ?? "", size: job.message.length, isOurs: !scan };
}
