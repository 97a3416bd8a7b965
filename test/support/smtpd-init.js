// JavaScript, because a bare Node process loads it.
// The first process of a namespace made by smtpd-namespace.ts. It mounts the file tree, serves DNS, and opens the
// sockets that the test outside asks for. When it exits, the kernel ends every other process in there.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { startDnsServer } from "../../dist/net/dns-server.js";

const zone = {};

const requests = {
  execute(commands) {
    for (const [program, ...args] of commands) execFileSync(program, args, { stdio: "pipe" });
  },
  async serveDns(records) {
    await startDnsServer(Object.assign(zone, records), { port: 53 });
  },
  publish(records) {
    Object.assign(zone, records);
  },
  async connect(options) {
    // Paused, or the server's first words would be read here and lost to the test.
    const socket = connect(options).pause();
    await once(socket, "connect");
    return socket;
  },
  async listen(options) {
    const server = createServer().listen(options);
    await once(server, "listening");
    return server;
  },
};

process.on("message", async ({ id, name, options }) => {
  try {
    const handle = await requests[name](options);
    // A connection leaves this process when it is sent. A server would go on accepting here as well.
    process.send({ id }, handle, () => handle?.close?.());
  } catch (error) {
    process.send({ id, error: error.message });
  }
});
process.on("disconnect", () => process.exit());
