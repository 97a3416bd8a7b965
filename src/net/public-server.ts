// An HTTP socket that faces the Internet through a proxy, for the links in our own mail.
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { endpointOf } from "./tcp.js";

const MAX_CONNECTIONS = 200;
const REQUEST_MS = 10_000;
/** For a client that has stopped reading its answer. */
const IDLE_MS = 60_000;
const RETRY_MS = 30_000;

/** For a page whose address is a secret, and that has no style or script. */
export const PAGE_HEADERS = {
  "content-type": "text/html; charset=utf-8",
  "content-security-policy": "default-src 'none'; form-action 'self'; frame-ancestors 'none'",
  "cache-control": "no-store",
  "referrer-policy": "no-referrer",
  "x-robots-tag": "noindex",
  // No body is read, so none can be too big.
  connection: "close",
};

interface Handlers {
  answer(request: IncomingMessage, response: ServerResponse): Promise<unknown>;
  /** `answer` has thrown, and the client is told to try later. */
  onFailure(error: unknown): void;
  /** The socket cannot be opened. */
  onDown(error: unknown): void;
}

/** Mail must flow without it, so a port that is taken is only reported and tried again. */
export function startPublicServer(socket: string, { answer, onFailure, onDown }: Handlers): Promise<{ close(): void }> {
  const timeouts = { requestTimeout: REQUEST_MS, headersTimeout: REQUEST_MS, connectionsCheckingInterval: REQUEST_MS };
  const server = createServer(timeouts, (request, response) => {
    answer(request, response).catch((error) => {
      onFailure(error);
      if (response.headersSent) response.destroy();
      else response.writeHead(503, { ...PAGE_HEADERS, "retry-after": "60" }).end("Please try again later.\n");
    });
  });
  server.maxConnections = MAX_CONNECTIONS;
  server.timeout = IDLE_MS;
  let retry: NodeJS.Timeout | undefined;
  const listen = (): unknown => server.listen(endpointOf(socket));
  server.on("error", (error) => {
    onDown(error);
    retry = setTimeout(listen, RETRY_MS).unref();
  });
  function close(): void {
    clearTimeout(retry);
    server.close().closeAllConnections();
  }
  return new Promise((resolve) => {
    const tried = (): void => resolve({ close });
    server.once("listening", tried).once("error", tried);
    listen();
  });
}
