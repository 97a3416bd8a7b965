// Is smtpd running, taking mail and delivering it?
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { connect } from "node:net";
import { networkInterfaces } from "node:os";
import { dirname } from "node:path";
import { isLoopback } from "../../net/prefix.js";
import { tcpRequest } from "../../net/tcp.js";
import { isRoot } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import type { Listener, SmtpdConf } from "../smtpd-conf/conf.js";
import { addressesOf } from "../smtpd-conf/routing.js";
import { type Finding, findingsOf } from "./finding.js";
import { findIn, findSmtpd } from "./host.js";
import { checkQueue } from "./queue.js";

const { ok, advice, fault } = findingsOf("smtpd");
const CONTROL_SOCKET = "/var/run/smtpd.sock";
const TIMEOUT_MS = 20_000;
const MAX_OUTPUT = 64 * 2 ** 20;
const WHILE_PAUSED = { SMTP: "takes no mail", MDA: "delivers to no mailbox", MTA: "sends nothing to other hosts" };
const START: Partial<Record<NodeJS.Platform, string>> = {
  openbsd: "rcctl restart smtpd",
  freebsd: "service smtpd restart",
};

export const RESTART = `Restart smtpd (${START[process.platform] ?? "systemctl restart opensmtpd"})`;

export interface SmtpdState {
  readonly isRunning: boolean;
  readonly findings: readonly Finding[];
  /** Whether a message would be taken and delivered now. */
  readonly isWorking: boolean;
}

/** Beside smtpd. */
export function findSmtpctl(): string | undefined {
  const smtpd = findSmtpd();
  return smtpd && findIn([dirname(smtpd)], "smtpctl");
}

/** Needs root. */
export function askSmtpd(...args: string[]): { output: string; error: string | undefined } {
  const options = { encoding: "utf8", timeout: TIMEOUT_MS, maxBuffer: MAX_OUTPUT } as const;
  const { status, stdout, stderr, error } = spawnSync(findSmtpctl() ?? "smtpctl", args, options);
  return { output: stdout ?? "", error: status === 0 ? undefined : stderr?.trim() || error?.message || "it failed" };
}

/** `hasFilter` says that a filter runs, which is all that some users can see. */
export async function smtpdState(
  conf: SmtpdConf | undefined,
  { offline, hasFilter }: { offline: boolean; hasFilter: boolean },
): Promise<SmtpdState> {
  const status = isRoot() ? askSmtpd("show", "status") : undefined;
  const isReached = status ? !status.error : await takesConnections(CONTROL_SOCKET);
  if (!isReached && (status || !hasFilter)) {
    const isDown = !status?.error || /running/.test(status.error);
    const text = isDown ? "smtpd is not running, so no mail comes or goes" : `smtpd does not answer: ${status.error}`;
    const findings = [fault(text, `${RESTART}. If it stops again, the mail log says why.`)];
    return { isRunning: false, isWorking: false, findings };
  }
  const paused = Object.entries(WHILE_PAUSED).filter(([part]) => status?.output.includes(`${part} paused`));
  const troubles = paused.map(([part, effect]) =>
    fault(`smtpd is paused, and ${effect}`, `Run "smtpctl resume ${part.toLowerCase()}".`),
  );
  const isTaking = paused.every(([part]) => part !== "SMTP");
  const silent = conf && !offline && isReached && isTaking ? await checkGreetings(conf) : [];
  const findings = [...troubles, ...silent];
  if (findings.length === 0) findings.push(ok("it is running"));
  if (status) findings.push(...(conf ? checkAge(conf) : []), ...checkQueue(askSmtpd("show", "queue"), new Date()));
  return { isRunning: true, isWorking: silent.length === 0 && paused.every(([part]) => part === "MTA"), findings };
}

async function takesConnections(path: string): Promise<boolean> {
  const socket = connect(path);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** smtpd greets only once its filters have answered. */
async function checkGreetings({ listeners }: SmtpdConf): Promise<Finding[]> {
  const greet = async (listener: Listener): Promise<Finding[]> => {
    const host = addressOnThisHost(listener);
    if (!host || !listener.port || listener.has("smtps", "proxy-v2")) return [];
    const address = `${host.includes(":") ? `[${host}]` : host}:${listener.port}`;
    try {
      await tcpRequest({ address, send: [], until: "\n", timeoutMs: TIMEOUT_MS });
      return [];
    } catch (error) {
      return [fault(`smtpd does not greet on ${address}: ${reasonOf(error)}`, `${RESTART}, and read the mail log.`)];
    }
  };
  return (await Promise.all(listeners.map(greet))).flat();
}

/** An address at which the listener can be reached without leaving this host. IPv4 if it has one. */
export function addressOnThisHost(listener: Listener): string | undefined {
  const own = Object.values(networkInterfaces()).flatMap((all) => all?.map(({ address }) => address) ?? []);
  // OpenBSD's group of the interfaces that have a default route.
  const named = listener.on === "egress" ? own.filter((address) => !isLoopback(address)) : addressesOf(listener);
  const addresses = named
    .map((address) => ({ "0.0.0.0": "127.0.0.1", "::": "::1" })[address] ?? address)
    .filter((address) => !/^fe80:/i.test(address) && (address.startsWith("127.") || own.includes(address)))
    .filter((address) => !listener.has(address.includes(":") ? "inet4" : "inet6"));
  // Which of several is in the group, only the system knows.
  if (listener.on === "egress" && addresses.filter((address) => !address.includes(":")).length !== 1) return undefined;
  return addresses.find((address) => !address.includes(":")) ?? addresses[0];
}

/** smtpd reads smtpd.conf only when it starts. */
function checkAge({ statements }: SmtpdConf): Finding[] {
  const uptime = /^uptime=(\d+)/m.exec(askSmtpd("show", "stats").output)?.[1];
  // The uptime is in whole seconds.
  const started = Date.now() - (Number(uptime) - 1) * 1000;
  const files = [...new Set(statements.map(({ origin }) => origin.file))];
  const changed = files.find((file) => statSync(file).mtimeMs > started);
  return changed
    ? [advice(`${changed} is newer than the running smtpd, which may not do what it says`, `${RESTART}.`)]
    : [];
}
