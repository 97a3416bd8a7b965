import { type OnReadOpts, Socket, type SocketConstructorOpts } from "node:net";
import type { Readable } from "node:stream";

const READ_BYTES = 256 * 1024;

/**
 * A socket or pipe whose "data" events all show one buffer, so a listener must copy what it keeps. A stream would
 * allocate for each read, and a big message would leave its size in garbage. Throws if `fd` is a file or a terminal.
 */
export function reusingSocket(fd: number, { writable }: { writable: boolean }): Socket {
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  const callback = (length: number): boolean => {
    socket.emit("data", buffer.subarray(0, length));
    return true;
  };
  const options: SocketConstructorOpts & { onread: OnReadOpts } = {
    fd,
    readable: true,
    writable,
    onread: { buffer, callback },
  };
  const socket = new Socket(options);
  return socket;
}

/** smtpd gives a socket, but someone who tries the filter by hand may not. */
export function standardInput(): Readable {
  try {
    return reusingSocket(0, { writable: false });
  } catch {
    return process.stdin;
  }
}
