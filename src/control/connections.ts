// Tells HTTP from spamd's protocol by the first line, and ends connections that take too long.
import type { Socket } from "node:net";
import type { Context } from "./context.js";
import { createHttpServer } from "./http/server.js";
import { serveSpamd } from "./spamd/serve.js";

const MAX_HEAD = 64 * 1024;
const HEAD_TIMEOUT_MS = 10_000;
/** Above the time for a body and the longest `worker_timeout` together. */
const CONNECTION_TIMEOUT_MS = 330_000;
const END_OF_HEAD = /\r?\n\r?\n/;
const SPAMC_LINE = /^\w+ R?SPAMC\/\d\.\d+\r?\n/;

export function createConnections(context: Context) {
  const http = createHttpServer(context, MAX_HEAD);
  const open = new Set<Socket>();

  function accept(socket: Socket, isUnix: boolean): void {
    const ip = socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, "");
    socket.on("error", () => {});
    // A client that has already gone has no address, and must not pass for one on a Unix socket.
    if (!isUnix && ip === undefined) return void socket.destroy();
    let timer = setTimeout(() => socket.destroy(), HEAD_TIMEOUT_MS);
    let received = "";
    const onEnd = (): void => void socket.destroy();
    function onData(chunk: Buffer): void {
      const searched = Math.max(received.length - 3, 0);
      received += chunk.toString("latin1");
      const end = END_OF_HEAD.exec(received.slice(searched));
      if (!end && received.length <= MAX_HEAD) return;
      clearTimeout(timer);
      timer = setTimeout(() => socket.destroy(), CONNECTION_TIMEOUT_MS);
      socket.off("data", onData).off("end", onEnd).pause();
      // A browser's first line ends in HTTP/1.1 whatever its body holds, so it never reaches spamd's side.
      const headLength = end && SPAMC_LINE.test(received) ? searched + end.index + end[0].length : 0;
      socket.unshift(Buffer.from(received.slice(headLength), "latin1"));
      if (headLength > 0) void serveSpamd(socket, received.slice(0, headLength), { ip }, context);
      else http.serve(socket, { ip });
      received = "";
    }
    open.add(socket);
    socket.on("data", onData).on("end", onEnd);
    socket.on("close", () => {
      clearTimeout(timer);
      open.delete(socket);
    });
  }

  return {
    accept,
    closeAll(): void {
      for (const socket of open) socket.destroy();
    },
  };
}
