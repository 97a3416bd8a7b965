import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { decode, encode, streamDecode, streamEncode, TRUNCATED_RESPONSE } from "dns-packet";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startDnsServer } from "../../src/net/dns-server.ts";
import { createResolver, offlineResolver } from "../../src/net/resolver.ts";
import { dnsSchema } from "../../src/net/schema.ts";
import { BoundedCache } from "../../src/util/bounded-cache.ts";

const HOST = {
  A: ["192.0.2.1", "192.0.2.2"],
  AAAA: ["2001:db8::1"],
  MX: [{ exchange: "mx.host.example", priority: 300 }],
  PTR: ["name.example"],
  TXT: ["k".repeat(600), "short"],
};

async function setUp(zone, { delayMs, ...options } = {}) {
  const server = await startDnsServer(zone, { delayMs });
  onTestFinished(() => server.close());
  const clock = { seconds: 0 };
  const settings = { nameserver: [server.address], timeout: 4, retransmits: 0, ...options };
  return { server, clock, resolver: createResolver(settings, () => clock.seconds * 1000) };
}

const codeOf = (query) =>
  query.then(
    () => "answered",
    (error) => error.code,
  );

describe("the resolver on a real server", () => {
  test("reads each type of record", async () => {
    const { resolver } = await setUp({ "Host.Example": HOST });
    for (const type of ["A", "AAAA", "MX", "PTR"]) {
      expect(await resolver.resolve("host.example", type)).toMatchObject(HOST[type]);
    }
    const strings = [255, 255, 90].map((length) => "k".repeat(length));
    expect(await resolver.resolve("host.example", "TXT")).toEqual([strings, ["short"]]);
  });

  test.each([
    ["answered", HOST, 60],
    ["ENOTFOUND", undefined, 60],
    ["ENODATA", { TXT: ["only"] }, 60],
    ["ESERVFAIL", "SERVFAIL", 5],
  ])("remembers %s for its time", async (code, entry, seconds) => {
    const zone = { "host.example": entry };
    const { resolver, clock } = await setUp(zone);
    const ask = () => resolver.resolve("host.example", "A");
    expect(await codeOf(ask())).toBe(code);
    zone["host.example"] = { A: ["192.0.2.9"] };
    clock.seconds = seconds - 1;
    expect(await ask().catch((error) => error.code)).toEqual(entry?.A ?? code);
    clock.seconds = seconds + 1;
    expect(await ask()).toEqual(["192.0.2.9"]);
  });

  test("shares one query among callers, but not the list", async () => {
    const { resolver, server } = await setUp({ "host.example": HOST }, { delayMs: 20 });
    const [first, second] = await Promise.all(["host.example", "HOST.example."].map((n) => resolver.resolve(n, "A")));
    first.pop();
    expect(second).toEqual(HOST.A);
    expect(server.queries).toEqual([{ name: "host.example", type: "A" }]);
  });

  test("gives up on a silent server", async () => {
    const { resolver } = await setUp({ "host.example": "TIMEOUT" }, { timeout: 0.1 });
    expect(await codeOf(resolver.resolve("host.example", "A"))).toBe("ETIMEOUT");
  });

  test("times each query by itself, and keeps no timer once all are over", async () => {
    const { resolver } = await setUp({ "a.example": "TIMEOUT", "b.example": "TIMEOUT" });
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    onTestFinished(() => vi.useRealTimers());
    const ended = [];
    const ask = (name) => codeOf(resolver.resolve(name, "A")).then((code) => ended.push(`${name} ${code}`));
    ask("a.example");
    await vi.advanceTimersByTimeAsync(1000);
    ask("b.example");
    await vi.advanceTimersByTimeAsync(3999);
    expect(ended).toEqual(["a.example ETIMEOUT"]);
    await vi.advanceTimersByTimeAsync(1);
    expect(ended).toEqual(["a.example ETIMEOUT", "b.example ETIMEOUT"]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test("sends a lost query again", async () => {
    const zone = { "host.example": "TIMEOUT" };
    const { resolver, server } = await setUp(zone, { retransmits: 10 });
    const answer = resolver.resolve("host.example", "A");
    await vi.waitFor(() => expect(server.queries).not.toEqual([]));
    zone["host.example"] = HOST;
    expect(await answer).toEqual(HOST.A);
  });

  test("takes a slow answer from a server that has been quick so far", async () => {
    const speed = { delayMs: 0 };
    const server = await startDnsServer({ "host.example": HOST }, speed);
    onTestFinished(() => server.close());
    const resolver = createResolver({ nameserver: [server.address], timeout: 4, retransmits: 0 });
    for (let count = 0; count < 10; count++) await codeOf(resolver.resolve(`quick${count}.example`, "A"));
    speed.delayMs = 400;
    expect(await resolver.resolve("host.example", "A")).toEqual(HOST.A);
  });

  test("goes on to the next server when the first is down", async () => {
    const down = await startDnsServer({});
    const { server } = await setUp({ "host.example": HOST });
    await down.close();
    const resolver = createResolver({ nameserver: [down.address, server.address], timeout: 4, retransmits: 2 });
    expect(await resolver.resolve("host.example", "A")).toEqual(HOST.A);
  });

  test("ignores an answer to another question, and outlives a damaged one", async () => {
    const socket = createSocket("udp4").on("message", (query, { port }) => {
      const { id, questions } = decode(query);
      const answer = (name, data) =>
        encode({ id, type: "response", questions: [{ name, type: "A" }], answers: [{ name, type: "A", data }] });
      const whole = answer(questions[0].name.toUpperCase(), "192.0.2.1");
      const sound = questions[0].name === "host.example" ? whole : whole.subarray(0, -3);
      for (const packet of [Buffer.of(1), query, answer("evil.example", "203.0.113.6"), sound])
        socket.send(packet, port, "127.0.0.1");
    });
    await once(socket.bind(0, "127.0.0.1"), "listening");
    onTestFinished(() => socket.close());
    const resolver = createResolver({ nameserver: [`127.0.0.1:${socket.address().port}`], timeout: 4, retransmits: 0 });
    expect(await resolver.resolve("host.example", "A")).toEqual(["192.0.2.1"]);
    expect(await codeOf(resolver.resolve("cut.example", "A"))).toBe("EBADRESP");
  });

  test("asks over TCP for an answer that is too big, and follows an alias", async () => {
    const texts = Array.from({ length: 20 }, (_, index) => `${index}`.repeat(100));
    const tcp = createServer((client) =>
      client.once("data", (query) => {
        const answers = [
          { name: "big.example", type: "CNAME", data: "real.example" },
          ...texts.map((data) => ({ name: "real.example", type: "TXT", data })),
        ];
        client.end(streamEncode({ ...streamDecode(query), type: "response", answers }));
      }),
    );
    await once(tcp.listen(0, "127.0.0.1"), "listening");
    const udp = createSocket("udp4").on("message", (query, { port }) => {
      udp.send(encode({ ...decode(query), type: "response", flags: TRUNCATED_RESPONSE }), port, "127.0.0.1");
    });
    await once(udp.bind(tcp.address().port, "127.0.0.1"), "listening");
    onTestFinished(() => [tcp.close(), udp.close()]);
    const resolver = createResolver({ nameserver: [`127.0.0.1:${tcp.address().port}`], timeout: 4, retransmits: 0 });
    expect((await resolver.resolve("big.example", "TXT")).flat()).toEqual(texts);
  });

  test("answers a thousand queries at once", async () => {
    const server = await startDnsServer({}, { otherwise: HOST });
    onTestFinished(() => server.close());
    const resolver = createResolver({ nameserver: [server.address], timeout: 30, retransmits: 100 });
    const all = await Promise.all(
      Array.from({ length: 1000 }, (_, index) => resolver.resolve(`${index}.example`, "A")),
    );
    expect(new Set(all.map(String))).toEqual(new Set([String(HOST.A)]));
  });

  test("asks nothing about names that cannot exist", async () => {
    const { resolver, server } = await setUp({});
    const tooLong = [`${"a".repeat(64)}.example`, "a.".repeat(200)];
    for (const name of ["", ".", "a..example", "a.example..", "a b.example", "a\0.example", "a\\046b", ...tooLong]) {
      expect(await codeOf(resolver.resolve(name, "TXT"))).toBe("ENOTFOUND");
    }
    expect(server.queries).toEqual([]);
  });

  test("the server outlives packets that are no query", async () => {
    const { resolver, server } = await setUp({ "host.example": HOST });
    const socket = createSocket("udp4");
    onTestFinished(() => socket.close());
    for (const length of [0, 5, 12, 40]) {
      const port = Number(server.address.split(":")[1]);
      await new Promise((sent) => socket.send(Buffer.alloc(length, 0xff), port, "127.0.0.1", sent));
    }
    expect(await resolver.resolve("host.example", "A")).toEqual(HOST.A);
  });
});

test("the offline resolver knows nothing", async () => {
  expect(await codeOf(offlineResolver.resolve("host.example", "A"))).toBe("EOFFLINE");
});

test.each([
  ["entries", { entries: 2, bytes: 1000 }],
  ["bytes", { entries: 1000, bytes: 25 }],
])("a cache with too many %s forgets what was used least recently", (_, limits) => {
  const cache = new BoundedCache(limits);
  cache.set("a", 1, 10);
  cache.set("b", 2, 10);
  cache.get("a");
  cache.set("c", 3, 10);
  expect(["a", "b", "c"].map((key) => cache.get(key))).toEqual([1, undefined, 3]);
});

describe("the dns section", () => {
  test("has defaults", () => {
    expect(dnsSchema.parse(undefined)).toEqual({ nameserver: [], timeout: 5, retransmits: 2 });
  });

  test.each(["127.0.0.1", " 127.0.0.1:5353 ", "::1", "[::1]", "[::1]:53", "fe80::1%lo0"])("takes %j", (nameserver) => {
    const section = dnsSchema.parse({ nameserver, timeout: "500ms" });
    expect(section).toMatchObject({ nameserver: [nameserver.trim()], timeout: 0.5 });
    expect(() => createResolver(section)).not.toThrow();
  });

  test.each([{ nameserver: "localhost" }, { nameserver: "127.0.0.1:0" }, { timeout: 0 }, { retransmits: -1 }])(
    "refuses %j",
    (section) => {
      expect(dnsSchema.safeParse(section).success).toBe(false);
    },
  );
});
