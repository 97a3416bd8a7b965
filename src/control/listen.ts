import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { lchownSync, lstatSync, statSync, unlinkSync } from "node:fs";
import { connect, createServer, type Server, type Socket } from "node:net";
import { dirname } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { endpointOf } from "../net/tcp.js";
import { smtpdUser } from "../store/owner.js";
import { asRoot, holding, isRoot, rightsFor } from "../util/privileges.js";
import { reasonOf } from "../util/reason.js";

const MAX_CONNECTIONS = 128;
/** A socket is made with mode 660. */
const SOCKET_UMASK = 0o117;

/** What sun_path holds. Node would cut a longer path without a word. */
const MAX_SOCKET_PATH = process.platform === "linux" ? 107 : 103;

const FIXES: Readonly<Record<string, string>> = {
  EADDRINUSE: "it is in use, perhaps by rspamd or another Postern",
  EADDRNOTAVAIL: "this host has no such address",
  EACCES: "this user may not listen there, or the socket's folder is missing",
};

/** `address` is as in `bind_socket`. */
export async function listen(address: string, onConnection: (socket: Socket) => void): Promise<Server> {
  const server = newServer(onConnection);
  try {
    const endpoint = endpointOf(address);
    if ("path" in endpoint) await listenOnPath(server, endpoint.path);
    else await listenOnPort(server, endpoint.port, hostOf(endpoint.host));
    return server;
  } catch (error) {
    server.close();
    const cause = FIXES[(error as NodeJS.ErrnoException).code ?? ""] ?? reasonOf(error);
    throw new Error(`The controller cannot listen on ${address}: ${cause}. See controller.bind_socket.`);
  }
}

/** The filter's user is in no other group, so the socket gets its group from the folder. */
export async function listenForFolderGroup(path: string, onConnection: (socket: Socket) => void): Promise<Server> {
  const server = newServer(onConnection);
  const groupOf = (file: string): number => rightsFor(path)(() => statSync(file).gid);
  try {
    const gid = groupOf(dirname(path));
    await listenOnPath(server, path, gid);
    if (groupOf(path) !== gid) throw new Error("the folder does not pass its group on");
    return server;
  } catch (error) {
    server.close();
    const { code = "" } = error as NodeJS.ErrnoException;
    const failure = `Cannot take lessons on ${path}`;
    if (code === "EADDRINUSE") throw new Error(`${failure}: it is in use, or no socket. See classifier.learn_socket.`);
    const cause =
      { ENOENT: "its folder is missing", EACCES: "the filter may not write there" }[code] ?? reasonOf(error);
    throw new Error(
      `${failure}: ${cause}. It needs a folder of its own, with the group that may teach, such as: ` +
        `install -d -m 2750 -o ${smtpdUser()?.name ?? "USER"} -g vmail /var/db/postern-learn. See classifier.learn_socket.`,
    );
  }
}

function newServer(onConnection: (socket: Socket) => void): Server {
  // spamc and netcat close their side when they have written.
  const server = createServer({ allowHalfOpen: true, noDelay: true }, onConnection);
  server.maxConnections = MAX_CONNECTIONS;
  return server;
}

function hostOf(written: string): string | undefined {
  if (written === "*") return undefined;
  // The resolver might choose ::1, which rspamc and spamc do not try first.
  return written === "localhost" ? "127.0.0.1" : written;
}

/** spamd's port, 783, takes root. */
async function listenOnPort(server: Server, port: number, host: string | undefined): Promise<void> {
  const address = host && (await lookup(host)).address;
  // Given an address, Node binds within this turn of the event loop, so nothing else runs as root.
  await nextTurn();
  await holding(asRoot, () => once(server.listen(port, address), "listening"));
}

async function listenOnPath(server: Server, path: string, gid?: number): Promise<void> {
  if (Buffer.byteLength(path) > MAX_SOCKET_PATH)
    throw new Error(`a socket's path can have at most ${MAX_SOCKET_PATH} bytes`);
  const rights = rightsFor(path);
  const isSocket = rights(() => lstatSync(path, { throwIfNoEntry: false }))?.isSocket();
  if (isSocket && (await rights(() => isAbandoned(path)))) rights(() => unlinkSync(path));
  const umask = process.umask(SOCKET_UMASK);
  try {
    rights(() => server.listen(path));
  } finally {
    process.umask(umask);
  }
  await once(server, "listening");
  rights(() => {
    const user = isRoot() ? smtpdUser() : undefined;
    if (user) lchownSync(path, user.uid, gid ?? user.gid);
  });
}

function isAbandoned(path: string): Promise<boolean> {
  const probe = connect(path);
  return once(probe, "connect")
    .then(
      () => false,
      (error) => error.code === "ECONNREFUSED",
    )
    .finally(() => probe.destroy());
}
