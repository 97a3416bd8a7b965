// smtpd tells a filter no listener's tag, so the two listeners on loopback are known by their ports.
import type { Session } from "./jobs.js";
import { addressOf, portOf } from "./protocol.js";

export interface LocalPorts {
  readonly program_port: number;
  readonly forward_port: number;
}

export const DEFAULT_PORTS: LocalPorts = { program_port: 11025, forward_port: 11026 };

const LOOPBACK = /^(127\.|::1$)/;

/** Whether a program on this host, or smtpd with mail that it forwards, has connected to the listener meant for it. */
export function localRoleOf({ ip, listener }: Session, ports: LocalPorts): "program" | "forward" | undefined {
  if (ip === undefined || !LOOPBACK.test(ip) || !LOOPBACK.test(addressOf(listener))) return undefined;
  const port = Number(portOf(listener));
  return port === ports.forward_port ? "forward" : port === ports.program_port ? "program" : undefined;
}
