import type { Server } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Services } from "../transaction/transaction.js";
import { printable } from "../util/printable.js";
import { reasonOf, reasonWithStack } from "../util/reason.js";
import { AccessControl, NO_ACCESS_CONFIGURED } from "./access.js";
import { createConnections } from "./connections.js";
import type { Context } from "./context.js";
import { openLearnSocket } from "./learn-socket.js";
import { Learning } from "./learning.js";
import { listen } from "./listen.js";
import { ScanPool } from "./scan/scan-pool.js";
import type { ControllerSection } from "./schema.js";
import type { ControllerSettings } from "./settings.js";
import { BodyReader } from "./upload-limits.js";

const RETRY_MS = 2000;
const REFUSALS_LOGGED_A_MINUTE = 10;
const MAX_REASON = 400;

export interface Controller {
  /** It has two seconds. */
  close(): Promise<void>;
}

type Opener = () => Promise<Controller>;

/** The controller's own addresses and the socket for lessons. Either works without the other. */
function openersOf(settings: ControllerSettings, services: Services): Opener[] {
  const { controller } = settings;
  const { learn_socket } = settings.classifier;
  return [
    ...(controller ? [() => openAddresses(controller, settings, services)] : []),
    ...(learn_socket ? [() => openLearnSocket(learn_socket, settings, services)] : []),
  ];
}

const allOf = (parts: readonly Controller[]): Controller => ({
  close: async () => void (await Promise.all(parts.map((part) => part.close()))),
});

/** Never rejects: the lists share the process. An address that cannot be had is logged, and tried until it can. */
export async function startController(settings: ControllerSettings, services: Services): Promise<Controller> {
  const parts: Controller[] = [];
  for (const open of openersOf(settings, services)) parts.push(await keepTrying(open, services));
  return allOf(parts);
}

/** Rejects, leaving nothing open, unless it can listen on every address. */
export async function openController(settings: ControllerSettings, services: Services): Promise<Controller> {
  const parts: Controller[] = [];
  try {
    for (const open of openersOf(settings, services)) parts.push(await open());
    return allOf(parts);
  } catch (error) {
    await allOf(parts).close();
    throw error;
  }
}

async function keepTrying(open: Opener, services: Services): Promise<Controller> {
  const stop = new AbortController();
  let reported: string | undefined;
  const attempt = (): Promise<Controller | undefined> =>
    open().catch((error) => {
      if (reported !== reasonOf(error)) services.log.error(`${reasonWithStack(error)} Mail is not affected.`);
      reported = reasonOf(error);
      return undefined;
    });
  let controller = await attempt();
  const retrying = (async () => {
    while (!controller && (await sleep(RETRY_MS, true, { signal: stop.signal }).catch(() => false))) {
      controller = await attempt();
    }
  })();
  return {
    async close() {
      stop.abort();
      await retrying;
      await controller?.close();
    },
  };
}

async function openAddresses(
  section: ControllerSection,
  settings: ControllerSettings,
  services: Services,
): Promise<Controller> {
  const { log, now } = services;
  const context: Context = {
    ...services,
    settings,
    access: new AccessControl(section, now),
    bodyReader: new BodyReader(settings.max_message),
    scanPool: new ScanPool(settings),
    learning: new Learning(settings, services),
    logRefusal: refusalLog(services),
  };
  const connections = createConnections(context);
  const servers: Server[] = [];
  async function close(): Promise<void> {
    for (const server of servers) server.close();
    connections.closeAll();
    await context.scanPool.close();
  }

  const isUnix = (address: string): boolean => address.startsWith("/");
  try {
    for (const address of new Set(section.bind_socket)) {
      const server = await listen(address, (socket) => connections.accept(socket, isUnix(address)));
      servers.push(server.on("error", (error) => log.error(`controller: ${reasonWithStack(error)}`)));
    }
  } catch (error) {
    await close();
    throw error;
  }
  for (const address of section.bind_socket) {
    log.info(`controller: listening on ${isUnix(address) ? address : `http://${address}/`}`);
    if (isUnix(address) || section.password || section.secure_ip.length > 0) continue;
    log.warn(`controller: ${address} admits nobody. ${NO_ACCESS_CONFIGURED}`);
  }
  return { close };
}

function refusalLog({ log }: Services): Context["logRefusal"] {
  let times: number[] = [];
  return (client, reason) => {
    times = times.filter((time) => performance.now() - time < 60_000);
    if (times.length >= REFUSALS_LOGGED_A_MINUTE) return;
    times.push(performance.now());
    log.warn(`controller: refused ${client ?? "a client of the socket"}: ${printable(reason, MAX_REASON)}`);
  };
}
