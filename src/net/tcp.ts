import { connect } from "node:net";
import { Readable } from "node:stream";

export interface TcpRequest {
  /** "host:port", "[::1]:port" or the path of a Unix socket. */
  readonly address: string;
  readonly send: string | Buffer | Iterable<string | Buffer>;
  /** The reply ends with this. Without it, the reply ends when the server closes. */
  readonly until?: string;
  /** For the whole exchange. The default is 5,000. */
  readonly timeoutMs?: number;
  /** A longer reply is an error. The default is 1 MiB. */
  readonly maxBytes?: number;
  readonly signal?: AbortSignal;
}

/** Connects, sends, and resolves with the reply. The connection is closed whatever happens. */
export async function tcpRequest(request: TcpRequest): Promise<Buffer> {
  const { address, send, until, timeoutMs = 5000, maxBytes = 2 ** 20, signal } = request;
  const socket = connect({ ...endpointOf(address), signal });
  const timer = setTimeout(() => socket.destroy(new Error(`no answer from ${address} in ${timeoutMs} ms`)), timeoutMs);
  const source = Readable.from(send).on("error", (error) => socket.destroy(error));
  source.pipe(socket, { end: false });
  try {
    const chunks: Buffer[] = [];
    const end = Buffer.from(until ?? "");
    let [size, tail] = [0, Buffer.alloc(0)];
    for await (const chunk of socket) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBytes) throw new Error(`${address} sent more than ${maxBytes} bytes`);
      if (!until) continue;
      tail = Buffer.concat([tail.subarray(-end.length), chunk]);
      const at = tail.indexOf(end);
      if (at >= 0) return Buffer.concat(chunks, size - tail.length + at + end.length);
    }
    if (until) throw new Error(`${address} closed the connection before its reply was complete`);
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(timer);
    source.destroy();
    socket.destroy();
  }
}

export function endpointOf(address: string): { path: string } | { host: string; port: number } {
  if (address.startsWith("/")) return { path: address };
  const [, host, port] = /^\[?(.+?)\]?:(\d{1,5})$/.exec(address) ?? [];
  if (!host || Number(port) > 65535) throw new Error(`"${address}" is neither host:port nor the path of a socket`);
  return { host, port: Number(port) };
}
