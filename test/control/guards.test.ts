import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { AccessControl } from "../../dist/control/access.js";
import { hashPassword } from "../../dist/lists/password.js";
import { postern } from "../support/command.js";
import { folderWith, mail } from "../support/filter.js";
import { http as httpTo, PASSWORD, serve, TRUSTING, WITH_PASSWORD } from "./support.js";

const READS = ["/stat", "/auth", "/counters", "/metrics", "/api/history", "/api/overview", "/api/lists", "/nothing"];
const WRITES = ["/checkv2", "/learnspam", "/fuzzyadd", "/api/login", "/api/access", "/api/release", "/api/scan"];

test("with neither password nor secure_ip, the log and each reply say what to add", async () => {
  const { http, raw, logged } = await serve("");
  expect(await logged("admits nobody")).toMatch(/^warning: .*postern password.*secure_ip/);
  expect((await http("/ping")).status).toBe(200);
  const replies = [...READS.map((path) => http(path)), ...WRITES.map((path) => http(path, { body: mail() }))];
  for (const reply of await Promise.all(replies)) {
    expect(reply).toMatchObject({ status: 401, json: { error: expect.stringContaining("postern password") } });
  }
  expect(await raw("PING SPAMC/1.5\r\n\r\n")).toContain("PONG");
  expect(await raw(`CHECK SPAMC/1.5\r\n\r\n${mail()}`)).toMatch(/^SPAMD\/1.5 77 .*secure_ip/);
});

test("the hash from postern password admits, and wrong guesses lock only their own client out", async () => {
  const { stdout: hash } = await postern(["password"], { input: `\ufeff${PASSWORD}\r\n` });
  const { http } = await serve(`password = "${hash.trim()}";`);
  const status = async (headers, options) => (await http("/stat", { headers, ...options })).status;
  expect(await status({})).toBe(401);
  const together = await Promise.all(Array.from({ length: 20 }, () => status({ Password: PASSWORD })));
  expect(new Set(together)).toEqual(new Set([200]));
  expect(await status({ Authorization: `Bearer ${PASSWORD}` })).toBe(200);
  const { session } = (await http("/api/login", { body: "", headers: { Password: PASSWORD } })).json;

  expect(await status({ Password: hash.trim() })).toBe(401);
  const guesses = await Promise.all(Array.from({ length: 14 }, (_, count) => status({ Password: `guess ${count}` })));
  expect(guesses.sort()).toEqual([...Array(9).fill(401), ...Array(5).fill(429)]);
  expect(await status({ Password: PASSWORD })).toBe(429);
  expect(await status({ Password: PASSWORD }, { localAddress: "127.0.0.2" })).toBe(200);
  expect(await status({ Session: session })).toBe(200);
  await http("/api/logout", { body: "", headers: { Session: session } });
  expect(await status({ Session: session })).toBe(401);

  expect(await postern(["password"], { input: "short\n" })).toMatchObject({ status: 1, stdout: "" });
});

test("guesses from many clients are bounded too, and locks and sessions end", async () => {
  let time = 0;
  const gate = new AccessControl({ secure_ip: [], password: await hashPassword(PASSWORD) }, () => new Date(time));
  const admit = (caller) => gate.admit({ ip: "192.0.2.200", ...caller });
  const session = gate.openSession();
  await admit({ password: PASSWORD });
  for (let host = 0; host < 100; host++) {
    await expect(admit({ ip: `192.0.2.${host}`, password: "guess" })).rejects.toMatchObject({ status: 401 });
  }
  await expect(admit({ password: PASSWORD })).rejects.toMatchObject({ status: 429 });
  time += 5 * 60_000;
  await admit({ password: PASSWORD });
  await admit({ session });
  time += 12 * 3_600_000;
  await expect(admit({ session })).rejects.toMatchObject({ status: 401 });
});

test("other sites and a proxy's clients do not get what a secure_ip may", async () => {
  const path = join(folderWith(), "socket");
  const access = `${TRUSTING} ${WITH_PASSWORD} server_name = "mail.example.org"; bind_socket = "${path}";`;
  const { http, raw, port, logged } = await serve(access);
  const learn = async (headers, options) => (await http("/learnspam", { body: mail(), headers, ...options })).status;

  const foreign = [
    { Host: `other.example.com:${port}` },
    { Host: "localhost.example.com", Password: PASSWORD },
    { Origin: "https://other.example.com" },
    { Origin: "null" },
    { Origin: "http://127.0.0.1:1" },
    { "Sec-Fetch-Site": "cross-site" },
    { "Sec-Fetch-Site": "same-site" },
  ];
  for (const headers of foreign) expect([headers, await learn(headers)]).toEqual([headers, 403]);
  const secondHand = [
    { "X-Forwarded-For": "127.0.0.1" },
    { Forwarded: "for=192.0.2.1" },
    { Host: "mail.example.org" },
    { Origin: "https://mail.example.org" },
    { "User-Agent": "Mozilla/5.0" },
  ];
  for (const headers of secondHand) expect([headers, await learn(headers)]).toEqual([headers, 401]);
  expect(await learn({}, { localAddress: "127.0.0.2" })).toBe(401);
  const tell = `TELL SPAMC/1.5\r\nMessage-class: spam\r\nSet: local\r\n\r\n${mail()}`;
  const form = `POST / HTTP/1.1\r\nOrigin: https://other.example.com\r\nContent-Length: ${tell.length}\r\n\r\n${tell}`;
  expect(await raw(form)).toMatch(/^HTTP\/1.1 4/);
  expect((await http("/api/access", { body: '{"entry":"example.com","kind":"block"}' })).status).toBe(415);
  expect((await http("/stat")).json.learned).toBe(0);

  for (const headers of secondHand) expect(await learn({ ...headers, Password: PASSWORD })).toBe(200);
  for (const host of ["localhost:8080", "[::1]:8080", `127.0.0.1:${port}`]) {
    expect(await learn({ Host: host, Origin: `http://${host}`, "Sec-Fetch-Site": "same-origin" })).toBe(200);
  }

  await logged(`listening on ${path}`);
  expect(statSync(path).mode & 0o777).toBe(0o660);
  const onSocket = async (headers) => (await httpTo({ socketPath: path, path: "/stat", headers })).status;
  expect([await onSocket({}), await onSocket({ Via: "1.1 proxy" })]).toEqual([200, 401]);

  const { headers } = await http("/");
  expect(headers["content-security-policy"]).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  expect((await http("/../package.json")).status).toBe(404);
});
