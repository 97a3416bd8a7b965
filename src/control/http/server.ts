import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { extname } from "node:path";
import { finished } from "node:stream";
import { noteArrival } from "../../learn/lessons/arrivals.js";
import { isLoopback } from "../../net/prefix.js";
import { printable } from "../../util/printable.js";
import type { Peer } from "../access.js";
import type { Context } from "../context.js";
import { asRequestError, RequestError } from "../request-error.js";
import type { ControllerSection } from "../schema.js";
import { DOCTOR_ROUTES } from "./doctor-api.js";
import { LIST_ROUTES } from "./lists-api.js";
import { MESSAGE_ROUTES } from "./messages-api.js";
import { metrics } from "./metrics.js";
import { callerOf } from "./origin.js";
import { PAGE_ROUTES } from "./page-api.js";
import { REPORT_ROUTES } from "./reports-api.js";
import { Content, get, Request, type Route, type Routes } from "./request.js";
import { RSPAMD_ROUTES } from "./rspamd.js";
import { RULE_ROUTES } from "./rules-api.js";

const MAX_ERROR = 400;
const LINGER_MS = 10_000;

const HEADERS = {
  "Content-Security-Policy": [
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'",
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  ].join("; "),
  "X-Frame-Options": "DENY",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "Cache-Control": "no-store",
  // filter-rspamd would defer a message that it sent just as we closed an idle connection.
  Connection: "close",
};

/** The page's static files, and its scripts as built. */
const PAGE_FOLDERS = ["../../../web/", "../../web/"].map((path) => new URL(path, import.meta.url));
const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** The page takes the types of its answers from these. */
export const API_ROUTES = {
  ...PAGE_ROUTES,
  ...MESSAGE_ROUTES,
  ...RULE_ROUTES,
  ...DOCTOR_ROUTES,
  ...LIST_ROUTES,
  ...REPORT_ROUTES,
};

/** One route for each file, so that no path from a request reaches the file system. The files hold no secrets. */
function fileRoutes(folder: URL): [string, Route][] {
  return readdirSync(folder).flatMap((name): [string, Route][] => {
    const type = CONTENT_TYPES[extname(name)];
    if (!type) return [];
    const answer = async (): Promise<Content> => new Content(type, await readFile(new URL(name, folder)));
    return [[name === "index.html" ? "/" : `/${name}`, { method: "GET", isPublic: true, answer }]];
  });
}

export function createHttpServer(context: Context, maxHeaderSize: number) {
  const fixed: Routes = { ...RSPAMD_ROUTES, ...API_ROUTES, "/metrics": get(metrics) };
  const routes = new Map([...PAGE_FOLDERS.flatMap(fileRoutes), ...Object.entries(fixed)]);
  const peers = new WeakMap<Socket, Peer>();

  async function authorize(route: Route | undefined, request: Request, method: string, peer: Peer): Promise<Route> {
    if (!route?.isPublic) {
      await context.access.admit(callerOf(request, method, peer, context.settings.controller as ControllerSection));
    }
    if (!route) throw new RequestError(404, "There is no such path.");
    if (route.method !== method) throw new RequestError(405, `Use ${route.method} here.`);
    return route;
  }

  /** Such as Dovecot's script. What a proxy passes on may be a stranger's. */
  const isFromThisHost = (request: Request, peer: Peer): boolean =>
    isLoopback(peer.ip) &&
    !callerOf(request, "POST", peer, context.settings.controller as ControllerSection).isIndirect;

  async function handle(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const peer = peers.get(incoming.socket) as Peer;
    const [, path = "", query = ""] = /^([^?]*)\??(.*)$/s.exec(incoming.url ?? "") ?? [];
    const route = routes.get(path);
    const request = new Request(incoming, query, context);
    try {
      const { answer } = await authorize(
        route,
        request,
        incoming.method === "HEAD" ? "GET" : `${incoming.method}`,
        peer,
      );
      send(response, 200, "OK", await answer(request, context));
    } catch (thrown) {
      const { status, message } = asRequestError(thrown);
      const error = printable(message, MAX_ERROR);
      // The page shows its own errors, and a 401 is how it learns to ask for the password, so those are not logged.
      const isShown = path.startsWith("/api/") && path !== "/api/login" && status !== 403 && status !== 500;
      if (route && !isShown) context.logRefusal(peer.ip, `${path}: ${error}`);
      if (status === 401 && route && path.startsWith("/learn") && isFromThisHost(request, peer)) {
        await noteArrival(context.store, "controller", { failed: { time: context.now().getTime(), reason: error } });
      }
      if (route && status === 405) response.setHeader("Allow", route.method);
      if (status === 401) response.setHeader("WWW-Authenticate", "Bearer");
      const hint = status === 401 ? { has_password: context.access.hasPassword } : {};
      // rspamc shows only the status line.
      send(response, status, error.replace(/[^ -~]/g, "?"), { error, ...hint, ...route?.onError });
    }
  }

  const server = createServer({ maxHeaderSize, requireHostHeader: false }, handle);
  server.maxRequestsPerSocket = 1;
  // Otherwise a client that closes its side after the request would get no answer.
  Object.assign(server, { httpAllowHalfOpen: true });
  return {
    serve(socket: Socket, peer: Peer): void {
      peers.set(socket, peer);
      server.emit("connection", socket);
      socket.resume();
    },
  };
}

function send(response: ServerResponse, status: number, statusText: string, result: unknown): void {
  const { type, body } =
    result instanceof Content ? result : new Content("application/json", `${JSON.stringify(result)}\n`);
  response.writeHead(status, statusText, {
    ...HEADERS,
    "Content-Type": type,
    "Content-Length": Buffer.byteLength(body),
  });
  if (response.req.complete) return void response.end(body);
  // To close with a body unread would reset the connection before the client has read why.
  response.write(body);
  const timer = setTimeout(() => response.destroy(), LINGER_MS).unref();
  finished(response.req.resume(), () => {
    clearTimeout(timer);
    response.end();
  });
}
