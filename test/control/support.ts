import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { request } from "node:http";
import { connect, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { pino } from "pino";
import { SMTPServer } from "smtp-server";
import { onTestFinished, vi } from "vitest";
import { createTaskHandler } from "../../dist/control/scan/task-handler.js";
import { hashPassword } from "../../dist/lists/password.js";
import { createResolver } from "../../dist/net/resolver.js";
import { Pool } from "../../dist/process/pool.js";
import { openStore } from "../../dist/store/open.js";
import { SCORES, startHost } from "../state/support.js";
import { configure, inProject, spawnFilter, until } from "../support/filter.js";

export const PASSWORD = "pörte cochère";
export const WITH_PASSWORD = `password = "${await hashPassword(PASSWORD)}";`;
export const TRUSTING = 'secure_ip = "127.0.0.1";';

export const onPath = (name) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** For `describeUnless`. */
export const unlessInstalled = (name) => (onPath(name) ? undefined : `needs ${name}`);

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

const sectionOf = (port, access) => `controller { bind_socket = "127.0.0.1:${port}"; ${access} }`;

/** The filter and its controller, once it listens. Everything runs in this process, the scans too. */
export async function serve(access = TRUSTING, options = {}) {
  scanInProcess();
  return withController(access, options);
}

export function scanInProcess() {
  const spy = vi.spyOn(Pool, "start").mockImplementation((_, { settings }) => poolInProcess(settings));
  onTestFinished(() => spy.mockRestore());
}

async function poolInProcess(settings) {
  const log = pino({ enabled: false });
  const [store, resolver] = [openStore(settings, { mode: "filter", log }), createResolver(settings.dns)];
  const handler = await createTaskHandler(settings, { store, resolver, log, now: () => new Date() });
  return { run: handler.handle, close() {}, stopped: handler.close };
}

/** `postern serve` as a process, once it listens. */
export async function spawnServe(
  access = TRUSTING,
  { config = "", program = inProject("bin/postern"), ...options } = {},
) {
  const port = await freePort();
  const textOf = (access) => `${SCORES}\n${config}\n${sectionOf(port, access)}`;
  const setup = await configure({ config: textOf(access), ...options });
  const child = spawn(program, ["serve", "-c", setup.file]);
  const ended = once(child, "close");
  onTestFinished(() => child.kill() && ended);
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const logged = (text) => until(() => log.split("\n").find((line) => line.includes(text)));
  await until(() => log.includes("listening on") || child.exitCode !== null);
  if (child.exitCode !== null) throw new Error(log);
  return {
    ...{ ...setup, ...clientOf(port), child, ended, logged },
    rewrite: (access) => setup.write(textOf(access)),
  };
}

/** The filter as smtpd starts it, with a controller. */
export const spawnWithController = (access = TRUSTING, options = {}) =>
  withController(access, { start: spawnFilter, ...options });

async function withController(access, { config = "", port, ...options }) {
  const chosen = port ?? (await freePort());
  const host = await startHost({ config: `${config}\n${sectionOf(chosen, access)}`, ...options });
  if (!port) await host.logged("listening on");
  return { ...host, ...clientOf(chosen) };
}

function clientOf(port) {
  const host = "127.0.0.1";
  return {
    port,
    url: `http://${host}:${port}/`,
    http: (path, options) => http({ host, port, path, ...options }),
    /** Writes, closes its side, and reads to the end. */
    raw: async (text) => (await buffer(connect(port, host).end(text, "latin1"))).toString("latin1"),
  };
}

/** With a `body` it is a POST, and with a list of them it is sent in chunks. */
export async function http({ body, headers = {}, ...options }) {
  const bytes = Object.entries(headers).map(([name, value]) => [
    name,
    typeof value === "string" ? Buffer.from(value).toString("latin1") : value,
  ]);
  const method = body === undefined ? "GET" : "POST";
  const sent = request({ method, agent: false, headers: Object.fromEntries(bytes), ...options }).on("error", () => {});
  if (Array.isArray(body)) for (const chunk of body) sent.write(chunk);
  sent.end(Array.isArray(body) || body === undefined ? undefined : Buffer.from(body));
  const [response] = await once(sent, "response");
  const text = (await buffer(response)).toString();
  const json = response.headers["content-type"] === "application/json" ? JSON.parse(text) : undefined;
  return { status: response.statusCode, headers: response.headers, text, json };
}

/** Stands in for the listener through which held mail is released. */
export async function startListener() {
  const received = [];
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ["STARTTLS"],
    closeTimeout: 100,
    async onData(stream, { envelope }, done) {
      received.push({ to: envelope.rcptTo[0].address, text: (await buffer(stream)).toString() });
      done();
    },
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise((closed) => server.close(closed)));
  return { received, address: `127.0.0.1:${server.server.address().port}` };
}
