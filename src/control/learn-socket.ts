// The socket through which Dovecot teaches. Its permissions decide who may, and it offers nothing but teaching.
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { finished } from "node:stream";
import { noteArrival, noteLesson } from "../learn/lessons/arrivals.js";
import { type Kind, Teacher } from "../learn/lessons/teacher.js";
import type { Services } from "../transaction/transaction.js";
import { printable } from "../util/printable.js";
import { reasonWithStack } from "../util/reason.js";
import { listenForFolderGroup } from "./listen.js";
import { asRequestError, RequestError } from "./request-error.js";
import { ScanPool } from "./scan/scan-pool.js";
import type { ControllerSettings } from "./settings.js";
import { BodyReader } from "./upload-limits.js";

/** rspamd's paths, so that rspamc can teach here too. */
const KINDS = new Map<string | undefined, Kind>([
  ["/learnspam", "spam"],
  ["/learnham", "ham"],
]);
const MAX_REASON = 400;
const MAX_USER = 320;
/** Above the time for a body and the longest `worker_timeout` together. */
const CONNECTION_TIMEOUT_MS = 330_000;

export async function openLearnSocket(path: string, settings: ControllerSettings, services: Services) {
  const { store, log, now } = services;
  const teacher = new Teacher(settings, services);
  const bodyReader = new BodyReader(settings.max_message);
  const scanPool = new ScanPool({ ...settings, workers: 1 });

  async function learn(kind: Kind, request: IncomingMessage): Promise<boolean> {
    const header = (name: string): string | undefined => request.headersDistinct[name]?.[0];
    const user = Buffer.from(header("deliver-to") ?? "", "latin1").toString() || undefined;
    const length = header("content-length");
    const compression = header("compression") ?? header("content-encoding");
    const lesson = await bodyReader.with(request, { length: length ? Number(length) : undefined }, (bytes) =>
      scanPool.run("lesson", { bytes, compression, limit: bodyReader.limit }),
    );
    const changed = await teacher.learn(kind, lesson, { user: addressOf(user, settings.domains[0]) });
    await noteLesson(store, "socket", lesson, now());
    if (changed)
      log.info({ user: user && printable(user, MAX_USER) }, `training: learned as ${kind} through the socket`);
    return changed;
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const kind = request.method === "POST" ? KINDS.get(request.url) : undefined;
    try {
      if (!kind) throw new RequestError(404, "This socket only teaches: POST a message to /learnspam or /learnham.");
      reply(response, 200, "OK", { success: true, changed: await learn(kind, request) });
    } catch (thrown) {
      const { status, message } = asRequestError(thrown);
      const reason = printable(message, MAX_REASON);
      if (kind) log.warn(`training: a lesson through the socket is lost: ${reason}`);
      // One message that is empty or too big does not mean that teaching is broken.
      if (status >= 500) await noteArrival(store, "socket", { failed: { time: now().getTime(), reason } });
      // To close with a body unread would reset the connection before the client has read why.
      finished(request.resume(), () => reply(response, status, reason, { error: reason }));
    }
  }

  const http = createServer({ requireHostHeader: false }, handle).setTimeout(CONNECTION_TIMEOUT_MS);
  // Otherwise a client that closes its side after the request would get no answer.
  Object.assign(http, { httpAllowHalfOpen: true });
  const open = new Set<Socket>();
  const server = await listenForFolderGroup(path, (socket) => {
    open.add(socket.on("close", () => open.delete(socket)));
    http.emit("connection", socket);
  });
  server.on("error", (error) => log.error(`training: ${reasonWithStack(error)}`));
  await noteArrival(store, "socket", { opened: now().getTime() });
  log.info(`training: taking lessons on ${path}`);
  return {
    async close(): Promise<void> {
      server.close();
      for (const socket of open) socket.destroy();
      await scanPool.close();
    },
  };
}

/** A system user logs in to Dovecot without a domain. */
function addressOf(user: string | undefined, domain: string | undefined): string | undefined {
  const bare = user?.replace(/^<(.*)>$/, "$1");
  return bare && domain && !bare.includes("@") ? `${bare}@${domain}` : bare;
}

function reply(response: ServerResponse, status: number, reason: string, result: object): void {
  const body = `${JSON.stringify(result)}\n`;
  // rspamc shows only the status line.
  response.writeHead(status, reason.replace(/[^ -~]/g, "?"), {
    "Content-Type": "application/json",
    "Content-Length": Buffer.byteLength(body),
    Connection: "close",
  });
  response.end(body);
}
