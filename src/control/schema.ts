import * as z from "zod";
import { domainName, listOf, network, readWith, text } from "../config/fields.js";
import { PASSWORD_HASH } from "../lists/password.js";

/** The shortest limit among the systems: 104 bytes on the BSDs. */
const MAX_SOCKET_PATH = 103;

function readSocket(written: string): string | undefined {
  if (written.startsWith("/")) {
    return Buffer.byteLength(written) <= MAX_SOCKET_PATH && !/\s/.test(written) ? written : undefined;
  }
  const [, host = "localhost", port] = /^(?:([\w.-]+|\*|\[[\da-f:.]+\]):)?(\d{1,5})$/.exec(written.toLowerCase()) ?? [];
  return Number(port) > 0 && Number(port) < 2 ** 16 ? `${host}:${Number(port)}` : undefined;
}

const socket = readWith(
  `an address and port such as "127.0.0.1:11334", or the full path of a socket (at most ${MAX_SOCKET_PATH} bytes)`,
  readSocket,
);

export const controllerShape = {
  controller: z
    .strictObject({
      bind_socket: listOf(socket)
        .refine((all) => all.length > 0, { error: "expected at least one address" })
        .default(["127.0.0.1:11334"])
        .describe("Where it listens: addresses with a port, or Unix sockets. Each speaks HTTP and spamd's protocol."),
      password: text
        .trim()
        .regex(PASSWORD_HASH, { error: 'expected a hash: run "postern password" to make one' })
        .optional()
        .describe('The hash that "postern password" prints.')
        .meta({ secret: true }),
      secure_ip: listOf(network).default([]).describe("Clients that need no password."),
      server_name: listOf(domainName)
        .default([])
        .describe("The host names by which it is reached, as through a proxy. IP addresses and localhost always work."),
    })
    .optional()
    .describe("The web page, rspamd's and spamd's protocols, and metrics. Off without this section."),
};

export type ControllerConfig = z.output<z.ZodObject<typeof controllerShape>>;

export type ControllerSection = NonNullable<ControllerConfig["controller"]>;
