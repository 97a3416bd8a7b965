import type { Logger } from "pino";
import type { SigningSettings } from "../auth/signing/keys.js";
import { parseMessage } from "../mail/message.js";
import type { Message } from "../mail/types.js";
import type { Resolver } from "../net/dns.js";
import type { LoggingConfig } from "../process/schema.js";
import type { ScanConfig } from "../scan/scanner.js";
import type { MessageJob } from "../smtpd/jobs.js";
import type { OpenedStore } from "../store/open.js";
import type { StoreConfig } from "../store/schema.js";
import type { Signing } from "./signing.js";

/** Plain data: the front keeps it and hands it to each worker. */
export type Settings = ScanConfig &
  StoreConfig & {
    readonly logging: LoggingConfig;
    readonly signing: SigningSettings;
    readonly configFile?: string | undefined;
  };

export interface Services {
  /** Told of each lesson, in a process that gets lessons but no mail. */
  readonly onLesson?: () => void;
  readonly resolver: Resolver;
  readonly store: OpenedStore;
  readonly log: Logger;
  now(): Date;
}

/** A message at the end of data. */
export interface Transaction {
  readonly job: MessageJob;
  readonly message: Message;
  /** From a login, the local socket, `trusted_networks`, or the listener for programs or for forwards. */
  readonly isOutbound: boolean;
  readonly signing: Signing;
}

/** The same transaction with other bytes. */
export function withMessage({ job, isOutbound, signing }: Transaction, raw: Buffer): Transaction {
  return { job: { ...job, message: raw }, message: parseMessage(raw), isOutbound, signing };
}
