// The controller's password and sessions, before and beyond their ordinary use.
import { expect, test } from "vitest";
import { freePort, http, PASSWORD, WITH_PASSWORD } from "../control/support.js";
import { startFilter } from "../support/filter.js";

async function startController() {
  const port = await freePort();
  await startFilter({ config: `controller { bind_socket = "127.0.0.1:${port}"; ${WITH_PASSWORD} }` });
  const ask = (path, options) => http({ host: "127.0.0.1", port, path, ...options });
  return {
    ask,
    statusWith: async (headers) => (await ask("/auth", { headers })).status,
    logIn: async () => (await ask("/api/login", { body: "", headers: { Password: PASSWORD } })).json.session,
  };
}

test("guesses sent side by side before the first login are refused, and cannot outrun the limit", async () => {
  const { statusWith } = await startController();
  const statuses = await Promise.all(Array.from({ length: 12 }, (_, index) => statusWith({ Password: `x${index}` })));
  expect(statuses.sort()).toEqual([...Array(10).fill(401), 429, 429]);
});

test("guesses through a proxy do not lock out the programs on its host", async () => {
  const { statusWith, logIn } = await startController();
  await logIn();
  const proxied = { "X-Forwarded-For": "192.0.2.1" };
  for (let guess = 0; guess < 10; guess++) await statusWith({ ...proxied, Password: `guess ${guess}` });
  expect(await statusWith({ ...proxied, Password: PASSWORD })).toBe(429);
  expect(await statusWith({ Password: PASSWORD })).toBe(200);
});

test("the oldest of more than a hundred sessions ends", async () => {
  const { statusWith, logIn } = await startController();
  const [oldest, next] = [await logIn(), await logIn()];
  for (let count = 2; count < 101; count++) await logIn();
  expect([await statusWith({ Session: oldest }), await statusWith({ Session: next })]).toEqual([401, 200]);
});

test("a GET changes nothing", async () => {
  const { ask, statusWith, logIn } = await startController();
  const headers = { Session: await logIn() };
  expect(await ask("/api/logout", { headers })).toMatchObject({ status: 405, headers: { allow: "POST" } });
  expect(await statusWith(headers)).toBe(200);
});
