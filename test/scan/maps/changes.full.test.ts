import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { postern } from "../../support/command.js";
import { configure, mail, until } from "../../support/filter.js";
import { mapsIn, startJudge, startWebServer } from "./support.js";

const serving = (body, etag) => (response, request) =>
  request.headers["if-none-match"] === etag
    ? response.writeHead(304).end()
    : response.writeHead(200, { etag, "last-modified": "Mon, 05 Jan 2026 10:00:00 GMT" }).end(body);

test("a file is read anew when it changes, and a bad version keeps the last good one", async () => {
  const { maps, folder, warned, warnings } = mapsIn({ "a.map": "192.0.2.1\n" });
  const file = join(folder, "a.map");
  const map = await maps.open("ip", ["a.map"]);
  for (const [spoil, warning] of [
    [() => writeFileSync(file, "192.0.2.2\n192.0.2.300\n"), `${file}:2: "192.0.2.300" is not an IP address`],
    [() => writeFileSync(file, ""), "it is empty"],
    [() => rmSync(file), "no such file"],
  ]) {
    spoil();
    expect(await warned(warning)).toContain("keeps its last good copy");
    expect([map.size, map.match("192.0.2.1")?.key]).toEqual([1, "192.0.2.1"]);
  }
  writeFileSync(`${file}.new`, "192.0.2.2\n");
  renameSync(`${file}.new`, file);
  await until(() => map.match("192.0.2.2"));
  expect(map.match("192.0.2.1")).toBeUndefined();
  writeFileSync(file, "# nobody\n");
  await until(() => map.size === 0);
  expect(warnings).toHaveLength(3);
});

test("a URL is asked with validators, and a bad answer keeps the last good copy", async () => {
  const site = await startWebServer(serving("192.0.2.1\n", '"1"'));
  const { maps, warned, warnings } = mapsIn({}, { map_max_size: 1000, map_timeout: 1 });
  const map = await maps.open("ip", [`http://kim:hunter2@${site.host}/hunter3/a.map?token=hunter4`]);
  await until(() => site.requests.some((request) => request["if-none-match"]));
  expect(site.requests.at(-1)).toMatchObject({
    authorization: `Basic ${btoa("kim:hunter2")}`,
    "if-none-match": '"1"',
    "if-modified-since": "Mon, 05 Jan 2026 10:00:00 GMT",
  });

  const cutShort = (response) =>
    response.writeHead(200, { "content-length": 99 }).write("192.0.2.2\n", () => response.destroy());
  for (const [answer, warning] of [
    [(response) => response.writeHead(404).end("192.0.2.2\n"), "answered 404"],
    [cutShort, "cut short"],
    [serving("", '"2"'), "it is empty"],
    [serving("<html>", '"3"'), "a web page"],
    [serving("192.0.2.2\n".repeat(200), '"4"'), "map_max_size"],
    [(response) => response.writeHead(302, { location: "/again" }).end(), "redirected over"],
    [(response) => response.write("192.0.2.2\n"), "map_timeout"],
  ]) {
    site.answer = answer;
    await warned(warning);
    expect([map.size, map.match("192.0.2.1")?.key]).toEqual([1, "192.0.2.1"]);
  }
  expect(warnings.join()).not.toContain("hunter");

  const mirror = await startWebServer(serving("192.0.2.2\n", '"5"'));
  site.answer = (response) => response.writeHead(301, { location: `http://${mirror.host}/b.map` }).end();
  await until(() => map.match("192.0.2.2"));
  expect(mirror.requests[0].authorization).toBeUndefined();
});

test("the filter starts without its server, follows it, and keeps its copy across a restart", async () => {
  const site = await startWebServer(() => {});
  const rule = `multimap { LISTED { type = "ip"; map = "http://${site.host}/a.map"; score = 2; } }`;
  const first = await startJudge({ config: `map_watch_interval = 0.1s; map_timeout = 3s; ${rule}` });
  expect((await first.judge()).symbols.LISTED).toBeUndefined();
  site.answer = serving("192.0.2.0/24\n", '"1"');
  await first.logged("1 entries");
  expect((await first.judge()).symbols.LISTED.score).toBe(2);
  const copies = join(first.folder, "state/maps");
  await until(() => existsSync(copies) && readdirSync(copies).some((name) => !name.includes(".")));
  await first.smtpd.stop();

  site.answer = (response) => response.writeHead(503).end();
  const services = { isFilter: true };
  const { maps, warned } = mapsIn({}, { folder: first.folder, services, map_watch_interval: 600 });
  const map = await maps.open("ip", [`http://${site.host}/a.map`]);
  await warned("answered 503");
  expect(map.match("192.0.2.10")).toBeDefined();
});

test("commands save nothing, and offline they ask nothing", async () => {
  const site = await startWebServer(serving("Saturday\n", '"1"'));
  const map = `"http://kim:hunter2@${site.host}/a.map"`;
  const { file, folder } = await configure({
    config: `multimap { LISTED { type = "header"; header = "Subject"; map = ${map}; } }`,
  });
  const printed = await postern(["check", "-p", "-c", file]);
  expect([printed.status, printed.stdout.includes("hunter2")]).toEqual([0, false]);
  expect((await postern(["scan", "--offline", "-c", file, "-"], { input: mail() })).status).toBe(0);
  expect(site.requests).toEqual([]);
  expect((await postern(["scan", "-c", file, "-"], { input: mail() })).stdout).toContain("LISTED");
  expect(existsSync(join(folder, "state/maps"))).toBe(false);
});

test("a URL is no longer asked once the maps are closed", async () => {
  const site = await startWebServer(serving("192.0.2.1\n", '"1"'));
  const { maps } = mapsIn();
  await maps.open("ip", [`http://${site.host}/a.map`]);
  await until(() => site.requests.length > 1);
  maps.close();
  await sleep(300);
  const asked = site.requests.length;
  await sleep(500);
  expect(site.requests).toHaveLength(asked);
});
