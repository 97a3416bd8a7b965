import { createSocket } from "node:dgram";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode, RECURSION_AVAILABLE } from "dns-packet";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { lookupDmarcPolicy } from "../../src/auth/dmarc.ts";
import { readAnswer } from "../../src/net/dns-answer.ts";
import { startDnsServer } from "../../src/net/dns-server.ts";
import { NameServers } from "../../src/net/name-servers.ts";
import { createResolver } from "../../src/net/resolver.ts";
import { probeDnsLists } from "../../src/scan/rules/dns-lists/probe.ts";
import { folderWith } from "../support/filter.js";

const [FIRST, SECOND] = [["192.0.2.1"], ["192.0.2.2"]];

async function serve(otherwise) {
  const options = { otherwise };
  const server = await startDnsServer({}, options);
  onTestFinished(() => server.close());
  return { ...server, options };
}

describe("two servers", () => {
  async function setUp(secondAnswer = SECOND) {
    const [first, second] = [await serve("TIMEOUT"), await serve({ A: secondAnswer })];
    const clock = { ms: 0 };
    const options = { nameserver: [first.address, second.address], timeout: 3, retransmits: 14 };
    const resolver = createResolver(options, () => clock.ms++);
    let count = 0;
    return { first, clock, resolver, ask: () => resolver.resolve(`n${count++}.example`, "A") };
  }

  test("the first stays first after one slow spell, however many queries it hit", async () => {
    const { first, ask } = await setUp();
    expect(await Promise.all([ask(), ask(), ask(), ask()])).toEqual([SECOND, SECOND, SECOND, SECOND]);
    first.options.otherwise = { A: FIRST };
    expect(await ask()).toEqual(FIRST);
  });

  test("one that stays silent is passed over for half a minute", async () => {
    const { first, clock, ask } = await setUp();
    for (let round = 0; round < 3; round++) await ask();
    first.options.otherwise = { A: FIRST };
    expect(await ask()).toEqual(SECOND);
    clock.ms += 30_000;
    expect(await ask()).toEqual(FIRST);
  });

  test("a DNS list's refusal of the second is not taken for a refusal of the first", async () => {
    const { resolver } = await setUp(["127.255.255.254"]);
    const rbl = { enabled: true, default_lists: false, rbls: { spamhaus: {} } };
    expect(await probeDnsLists({ rbl }, resolver)).toMatchObject([{ trouble: { kind: "no answer" } }]);
  });
});

describe("resolv.conf", () => {
  const optionsFor = (text) => {
    const resolvConf = join(folderWith({ "resolv.conf": text }), "resolv.conf");
    return { nameserver: [], timeout: 4, retransmits: 0, resolvConf };
  };

  test("is read again, and outlived when it goes", async () => {
    const [first, second] = [await serve({ A: FIRST }), await serve({ A: SECOND })];
    const options = optionsFor(`nameserver ${first.address}\n`);
    let now = 0;
    const resolver = createResolver(options, () => now);
    expect(await resolver.resolve("a.example", "A")).toEqual(FIRST);
    writeFileSync(options.resolvConf, `nameserver ${second.address}\n`);
    now += 5000;
    expect(await resolver.resolve("b.example", "A")).toEqual(SECOND);
    rmSync(options.resolvConf);
    now += 5000;
    expect(await resolver.resolve("c.example", "A")).toEqual(SECOND);
  });

  test.each([
    ["nameserver fe80::1%em0 # resolvd: em0\nlookup file bind\n", ["fe80::1%em0"]],
    [
      "\ufeffnameserver\t::1\r\n#nameserver 192.0.2.9\r\nnameserver x\r\n nameserver 192.0.2.1;\r\n",
      ["::1", "192.0.2.1"],
    ],
    ["search example.org\n", ["127.0.0.1"]],
  ])("%j names %j", (text, addresses) => {
    expect(new NameServers(optionsFor(text), () => 0).inOrder().map(({ address }) => address)).toEqual(addresses);
  });
});

describe("an answer", () => {
  async function resolverOn(respond) {
    const socket = createSocket("udp4").on("message", (packet, { port }) => {
      const query = decode(packet);
      const { status = 0, flags = RECURSION_AVAILABLE, ...sections } = respond(query);
      const response = { id: query.id, type: "response", questions: query.questions, flags: flags | status };
      socket.send(encode({ ...response, ...sections }), port, "127.0.0.1");
    });
    await once(socket.bind(0, "127.0.0.1"), "listening");
    onTestFinished(() => socket.close());
    return createResolver({ nameserver: [`127.0.0.1:${socket.address().port}`], timeout: 4, retransmits: 0 });
  }
  const a = (name, data = FIRST[0]) => ({ name, type: "A", data });
  const alias = (name, data) => ({ name, type: "CNAME", data });
  const NS = { name: "example", type: "NS", data: "ns.example" };
  const SOA = { name: "example", type: "SOA", data: { mname: "ns.example", rname: "root.example" } };

  test.each([
    ["a referral", { authorities: [NS] }, "EREFERRAL"],
    ["nothing, from a server that does not recurse", { flags: 0 }, "EREFERRAL"],
    ["an SOA beside name servers", { authorities: [NS, SOA] }, "ENODATA"],
    ["only another owner's record", { answers: [a("b.example")] }, "EBADRESP"],
    ["another owner's record too", { answers: [a("b.example", SECOND[0]), a("A.example")] }, FIRST],
    [
      "aliases in any order",
      { answers: [a("c.test"), alias("b.test", "C.test"), alias("a.example", "b.test")] },
      FIRST,
    ],
    ["a loop of aliases", { answers: [alias("a.example", "b.test"), alias("b.test", "a.example")] }, "EBADRESP"],
  ])("with %s", async (_, response, expected) => {
    const resolver = await resolverOn(() => response);
    expect(await resolver.resolve("a.example", "A").catch(({ code }) => code)).toEqual(expected);
  });

  test("is read alike whether its owner is a pointer or spelled out, and is refused if cut", () => {
    const records = {
      A: fc.ipV4(),
      TXT: fc.array(fc.uint8Array({ maxLength: 255 }).map(Buffer.from), { minLength: 1, maxLength: 3 }),
    };
    for (const [type, data] of Object.entries(records)) {
      const lists = fc.array(fc.record({ data, ttl: fc.nat(100_000) }), { minLength: 1, maxLength: 3 });
      const property = fc.property(lists, fc.integer({ min: 1, max: 12 }), (list, cut) => {
        const [name, owner] = ["a.example", "\x01a\x07example\0"];
        const answers = list.map((record) => ({ name, type, ...record }));
        const spelled = encode({ type: "response", questions: [{ name, type }], answers });
        const [head, ...rest] = spelled.toString("latin1").split(owner);
        const compressed = Buffer.from(head + owner + rest.join("\xc0\x0c"), "latin1");
        expect(readAnswer(spelled, name, type).records).toHaveLength(list.length);
        expect(readAnswer(compressed, name, type)).toEqual(readAnswer(spelled, name, type));
        expect(readAnswer(compressed.subarray(0, -cut), name, type).code).toBe("EBADRESP");
      });
      fc.assert(property, { seed: 1 });
    }
  });

  // Without the check of the counts, these would take a minute.
  test("is refused at once if it announces more records than it has room for", () => {
    const cut = Buffer.from("\0\0\x80\0\0\0\xff\xff\xff\xff\xff\xff\0\0\x10\0\x01\0\0\0\0\0\x01", "latin1");
    for (let count = 0; count < 200; count++) expect(readAnswer(cut, "a.example", "MX").code).toBe("EBADRESP");
  });

  test("is had from a server without EDNS", async () => {
    const resolver = await resolverOn(({ additionals }) =>
      additionals[0] ? { status: 1 } : { answers: [a("a.example")] },
    );
    expect(await resolver.resolve("a.example", "A")).toEqual(FIRST);
  });

  test("with a dangling alias shows that the name exists, so DMARC's np does not apply", async () => {
    const resolver = await resolverOn(({ questions: [{ name }] }) => {
      if (name === "_dmarc.bank.example")
        return { answers: [{ name, type: "TXT", data: "v=DMARC1; p=none; np=reject" }] };
      return { status: 3, answers: name === "old.bank.example" ? [alias(name, "gone.example")] : [] };
    });
    expect((await lookupDmarcPolicy("old.bank.example", resolver)).published).toBe("none");
    expect((await lookupDmarcPolicy("absent.bank.example", resolver)).published).toBe("reject");
  });
});
