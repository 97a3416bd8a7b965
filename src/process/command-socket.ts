// How `postern reload` and `postern doctor` reach a running filter. A pid file could name the wrong process.
import { chmod, rmSync } from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { readLines } from "../util/lines.js";
import type { Build } from "./build.js";

/** `postern serve` reloads in the same way, but is no filter. */
export const SOCKET_NAMES = { status: /^filter-\d+\.sock$/, reload: /^(?:filter|serve)-\d+\.sock$/ };
const MAX_REQUEST = 100;
const RETRY_MS = 5000;
/** The size of sun_path on the BSDs. A longer path would be cut without a word. */
const MAX_PATH = 103;

export type FilterRequest = "status" | "reload";

export interface FilterReply {
  readonly pid: number;
  /** The configuration in force. Undefined if there is no file. */
  readonly file: string | undefined;
  /** The code that it was started with. The first release does not say. */
  readonly build?: Build;
  /** When it read that configuration, in milliseconds since 1970. */
  readonly readAt?: number;
  /** Why a reload failed. */
  readonly error?: string;
}

export const hasRoomForSocket = (folder: string): boolean =>
  Buffer.byteLength(join(folder, `filter-${process.pid}.sock`)) <= MAX_PATH;

export class CommandSocket {
  readonly #answer: (request: FilterRequest) => Promise<FilterReply>;
  readonly #name: string;
  #server: Server | undefined;
  #path: string | undefined;
  #retry: NodeJS.Timeout | undefined;

  constructor(role: "filter" | "serve", answer: (request: FilterRequest) => Promise<FilterReply>) {
    this.#name = `${role}-${process.pid}.sock`;
    this.#answer = answer;
  }

  /** Retries in silence: SIGHUP works without the socket, and the store reports a bad folder. */
  listenIn(folder: string | undefined): void {
    const path = folder && join(folder, this.#name);
    if (path === this.#path && this.#server?.listening) return;
    this.close();
    if (!path || Buffer.byteLength(path) > MAX_PATH) return;
    this.#path = path;
    removeQuietly(path);
    this.#server = createServer((socket) => this.#serve(socket))
      .on("error", () => {
        this.#retry = setTimeout(() => this.listenIn(folder), RETRY_MS).unref();
      })
      .listen(path, () => chmod(path, 0o600, () => {}));
  }

  close(): void {
    clearTimeout(this.#retry);
    this.#server?.close();
    if (this.#path) removeQuietly(this.#path);
    [this.#server, this.#path] = [undefined, undefined];
  }

  #serve(socket: Socket): void {
    socket.on("error", () => {});
    readLines(socket, MAX_REQUEST, async (request) => {
      socket.end(
        request === "status" || request === "reload" ? `${JSON.stringify(await this.#answer(request))}\n` : "",
      );
    });
  }
}

function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // A folder that we cannot change holds no socket of ours.
  }
}
