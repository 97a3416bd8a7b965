import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lessonArrivals } from "../../dist/learn/lessons/arrivals.js";
import { opened } from "../learn/support.js";
import { startHost } from "../state/support.js";
import { folderWith, mail } from "../support/filter.js";
import { http, PASSWORD, scanInProcess, serve, WITH_PASSWORD } from "./support.js";

const configOf = (socketPath) => `max_message = 1mb; classifier { learn_socket = "${socketPath}"; }`;

test("the socket teaches without a controller, offers nothing else, and notes the last lesson", async () => {
  scanInProcess();
  const socketPath = join(folderWith(), "socket");
  const host = await startHost({ config: configOf(socketPath) });
  await host.logged("taking lessons");
  const ask = (path, body) => http({ socketPath, path, body });
  const { store } = opened(host.file).services;
  expect(statSync(socketPath).mode & 0o777).toBe(0o660);
  expect(await lessonArrivals(store)).toEqual({ socket: { opened: expect.any(Number) }, controller: {} });

  const message = mail();
  expect((await ask("/learnspam", message)).json).toEqual({ success: true, changed: true });
  expect((await ask("/learnspam", message)).json.changed).toBe(false);
  expect((await ask("/learnham", [message])).json.changed).toBe(true);
  expect((await host.json("stats"))[0].learned).toMatchObject({ spam: 0, ham: 1 });

  for (const path of ["/", "/stat", "/api/history", "/learnspam"]) expect((await ask(path)).status).toBe(404);
  for (const path of ["/checkv2", "/fuzzyadd", "/api/access"]) expect((await ask(path, message)).status).toBe(404);
  expect((await ask("/learnspam", "")).json.error).toContain("empty");
  expect((await ask("/learnspam", "x".repeat(2 ** 21))).status).toBe(413);
  expect((await lessonArrivals(store)).socket).toEqual({ opened: expect.any(Number), arrived: expect.any(Number) });
});

test("a socket without its folder says how to make one, and stops neither mail nor the page", async () => {
  const socketPath = join(folderWith(), "missing/socket");
  const host = await serve(undefined, { config: configOf(socketPath) });
  expect(await host.logged("Cannot take lessons")).toMatch(/its folder is missing.*install -d -m 2750/);
  expect((await host.http("/stat")).status).toBe(200);
  expect((await host.send(mail())).refusal).toBeUndefined();
});

test("a script with an old password does not lock the operator out, and its lost lessons are noted", async () => {
  const { http, file } = await serve(WITH_PASSWORD);
  const { store } = opened(file).services;
  const teach = async (headers) => (await http("/learnspam", { body: mail(), headers })).status;
  expect(await teach({ Password: "a guess", "X-Forwarded-For": "192.0.2.1" })).toBe(401);
  expect((await lessonArrivals(store)).controller).toEqual({});
  for (let move = 0; move < 12; move++) expect(await teach({ Password: "the old password" })).toBe(401);
  expect(await teach({ Password: PASSWORD })).toBe(200);
  expect((await lessonArrivals(store)).controller).toEqual({
    arrived: expect.any(Number),
    failed: { time: expect.any(Number), reason: "The password is wrong." },
  });
});
