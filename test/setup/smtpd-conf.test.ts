import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkDelivery, checkListeners, checkRelaying } from "../../dist/cli/doctor/listeners.js";
import { checkLists } from "../../dist/cli/doctor/lists.js";
import { smtpdLines } from "../../dist/cli/list/smtpd-lines.js";
import { readSmtpdConf } from "../../dist/cli/smtpd-conf/conf.js";
import { configFileOf, procExecString, wordsOf } from "../../dist/cli/smtpd-conf/proc-exec.js";
import { ConfigError } from "../../dist/config/error.js";
import { loadConfig } from "../../dist/config/load.js";
import { configSchema } from "../../dist/settings/schema.js";
import { folderWith, inProject } from "../support/filter.js";
import { linesOf } from "./support.js";

const HEAD = `filter "postern" proc-exec "/bin/filter-postern"
listen on socket filter "postern"
action "box" maildir junk
action "out" relay
`;
const PUBLIC = 'listen on 0.0.0.0 tls pki "mail" filter "postern"\n';

function read(text, files = {}, folder = folderWith(files)) {
  writeFileSync(join(folder, "smtpd.conf"), text.replaceAll("DIR", folder));
  return readSmtpdConf(join(folder, "smtpd.conf"));
}

function judge(conf, settings = {}) {
  const config = configSchema.parse(settings);
  return linesOf([
    ...checkListeners(conf),
    ...checkRelaying(conf, config),
    ...checkDelivery(conf, config),
    ...checkLists(conf, config),
  ]);
}

const faultsOf = (text, settings) => judge(read(HEAD + text), settings).faults.join("\n");

describe("reading", () => {
  test("follows comments, continuation lines, macros, includes, proc lines and chains", () => {
    const conf = read(
      `# listen on 192.0.2.9 \\
       port 26 is all comment
       options = "tls pki 'a#b' filter 'both'"  # the "rest"
       proc "shared" "/bin/filter-postern --config=/etc/p.conf" user "mail" group "keys"
       filter "tls" proc "shared"
       filter "dns" phase connect match !rdns junk
       filter "both" chain {
          "dns",
          "tls" }
       include "DIR/more.conf"
       listen on "socket" port submission \\
          tag "auth" filter dns`,
      { "more.conf": "\n\nlisten on ::1 $options\r\nlisten on lo0 smtps" },
    );
    expect(
      conf.listeners.map(({ on, port, programs, statement }) => [on, port, programs.length, statement?.origin.line]),
    ).toEqual([
      ["::1", 25, 1, 3],
      ["lo0", 465, 0, 4],
      ["socket", 587, 0, 11],
      [undefined, 25, 0, undefined],
    ]);
    expect(conf.listeners[2].has("auth")).toBe(false);
    const [program] = conf.listeners[0].programs;
    expect([program.user, program.group, configFileOf(program)]).toEqual(["mail", "keys", "/etc/p.conf"]);
  });

  test.each([
    ["listen on $lan", /:1: the macro \$lan is not defined/],
    ['\nfilter "a', /:2: a quote is never closed/],
    [`a = "${"b".repeat(4000)}"\n${"$a ".repeat(1001)}`, /:2: the macros come to more than/],
    ["table t { a,\n b", /:1: a \{ is never closed/],
    ['include "DIR/smtpd.conf"', /would include itself/],
    ['include "DIR/none"', /no such file/],
  ])("refuses %j", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test("any jumble of its words is judged or refused, and nothing else", () => {
    const words =
      'listen on socket filter chain proc proc-exec match from for any ! tag table action relay lmtp alias port a $a = { } < > , " \\ # \n \n \n'.split(
        " ",
      );
    const folder = folderWith();
    const property = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 40 }), (chosen) => {
      try {
        judge(read(chosen.join(" "), {}, folder), { domains: ["example.org"] });
      } catch (error) {
        expect(error).toBeInstanceOf(ConfigError);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  test("a path of any characters reaches the program through smtpd's lexer and sh", () => {
    const folder = folderWith();
    const path = fc.string({ unit: fc.constantFrom(..."a \"'\\$`#;*é~!"), maxLength: 8 }).map((name) => `/${name}`);
    const commands = [];
    const property = fc.property(fc.array(path, { minLength: 1, maxLength: 4 }), (words) => {
      const [program] = read(`filter f proc-exec ${procExecString(words)}`, {}, folder).filters.get("f");
      expect(program.command[0]).toBe("/");
      expect(wordsOf(program)).toEqual(words);
      commands.push({ text: program.command, words });
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
    const script = commands.map(({ text }) => `printf '%s\\n' ${text}\necho`).join("\n");
    const printed = execFileSync("sh", ["-c", script], { encoding: "utf8" }).split("\n\n");
    expect(printed).toEqual([...commands.map(({ words }) => words.join("\n")), ""]);
  });
});

describe("judging", () => {
  test("the shipped example is sound", () => {
    const list = { "dev@lists.example.org": { owner: "kim@example.org" } };
    const { faults, advice, ok } = judge(readSmtpdConf(inProject("smtpd.conf.example")), {
      domains: ["example.org"],
      list,
    });
    expect([...faults, ...advice]).toEqual([]);
    expect(ok).toContain("lists: smtpd routes dev@lists.example.org");
  });

  test("so is the one with managed lists", () => {
    const { lists, list } = loadConfig(inProject("examples/managed-lists/postern.conf"), configSchema).values;
    const { faults, ok } = linesOf([
      ...checkLists(readSmtpdConf(inProject("examples/managed-lists/smtpd.conf")), { lists, list }),
    ]);
    expect(faults).toEqual([]);
    expect(ok).not.toEqual([]);
  });

  test("the socket that smtpd opens unasked needs the filter too", () => {
    expect(judge(read(HEAD.replace(/listen.*/, "") + PUBLIC)).faults).toEqual([
      'listeners: the socket is without Postern, so mail from sendmail and cron leaves unsigned => Add to smtpd.conf: listen on socket filter "postern"',
    ]);
  });

  test.each([
    ["listen on egress", /egress port 25 is without Postern.*Add to that line: filter "postern"/],
    ["listen on :: port 587 tls auth senders <s> masquerade filter postern", /masquerade.*breaks DKIM/],
    ["listen on 0.0.0.0 proxy-v2 filter postern", /can claim any address/],
    [`${PUBLIC}match from any for any action out`, /open relay.*Give that rule "auth"/],
    [`${PUBLIC}match for any action out`, /^[^\n]*127.0.0.1 port 25, whose mail leaves unsigned[^\n]*port 11025.$/],
    [`${PUBLIC}match from mail-from "@example.org" for any action out`, /open relay/],
    [`${PUBLIC}match ! from local ! for domain example.org action out`, /open relay/],
    [`${PUBLIC}table all { "0.0.0.0/0" }\nmatch from src <all> for any action out`, /open relay/],
    [
      "listen on 0.0.0.0 port 10028 tag BACK filter postern\nmatch tag BACK from any for any action out",
      /open relay.*belongs on loopback/,
    ],
  ])("finds the fault in %j", (text, fault) => {
    expect(faultsOf(text)).toMatch(fault);
  });

  test.each([
    `${PUBLIC}match from any auth for any action out`,
    `${PUBLIC}match from auth for any action out`,
    `${PUBLIC}match from any for domain example.net action out`,
    `${PUBLIC}table lan db:/etc/lan.db\nmatch from src <lan> for any action out`,
    `${PUBLIC}match from any ! auth for any reject\nmatch from any for any action out`,
    `${PUBLIC}listen on 127.0.0.1 port 10028 tag BACK\nmatch tag BACK from any for any action out`,
    "listen on 0.0.0.0 port 587 tls auth filter postern\nmatch from any for any action out",
    'filter sign proc-exec "/bin/filter-postern-dkimsign -d a"\nlisten on :: smtps auth filter sign',
  ])("finds none in %j", (text) => {
    expect(faultsOf(text)).toBe("");
  });

  test("outside mail that returns over a trusted loopback is a fault", () => {
    const conf = `${PUBLIC}action scan relay host smtp://127.0.0.1:10024\nmatch from any for domain example.org action scan`;
    expect(faultsOf(conf)).toBe("");
    expect(faultsOf(conf, { trusted_networks: ["127.0.0.0/8"] })).toContain(
      "outside mail that comes back is signed as ours",
    );
  });

  test("releases need a listener without proxy-v2", () => {
    const conf = read(
      `${HEAD}listen on 127.0.0.1 proxy-v2 tls filter postern\nlisten on localhost port 26 filter postern`,
    );
    expect(judge(conf).advice).toEqual([expect.stringContaining('"postern held release" cannot work')]);
    expect(judge(conf, { held: { smtp: "127.0.0.1:26" } }).advice).toEqual([]);
  });

  test("an alias list needs its rule, and its name in the table", () => {
    const settings = { list: { "dev@example.org": { owner: "kim@example.org" } } };
    const conf = `${HEAD}${PUBLIC}table a file:DIR/aliases\naction l maildir junk alias <a>\nmatch from any for domain example.org action l`;
    expect(faultsOf(PUBLIC, settings)).toContain("smtpd takes no mail for dev@example.org");
    expect(judge(read(conf, { aliases: "# dev\nroot: kim" }), settings).faults).toEqual([
      expect.stringContaining("no table with dev@"),
    ]);
    expect(judge(read(conf, { aliases: "Dev: kim, ann" }), settings).faults).toEqual([]);
  });

  test("a managed list needs all of its lines", () => {
    const settings = {
      lists: { lmtp_socket: "/run/l.sock" },
      list: { "dev@lists.example.org": { owner: "kim@example.org" } },
    };
    const conf = PUBLIC + smtpdLines(configSchema.parse(settings)).join("\n");
    expect(faultsOf(conf, settings)).toBe("");
    expect(faultsOf(conf.replace("/run/l.sock", "/run/other"), settings)).toContain(
      'does not send dev@lists.example.org to lmtp "/run/l.sock"',
    );
    expect(faultsOf(conf.replace("on 127.0.0.1", "on 0.0.0.0"), settings)).toContain("open to the network");
    expect(faultsOf(conf.replace("10027", "10028"), settings)).toContain("no copies can leave");
    expect(faultsOf(conf.replace(/match tag.*/, ""), settings)).toContain("no rule relays it");

    const relay = 'relay host "smtps://me@smtp.example.net" auth <secrets>';
    const behindRelay = `${conf}\naction out ${relay}\nmatch from any auth for any action out\n`;
    expect(faultsOf(behindRelay, settings)).toContain("sends the lists' copies directly");
    expect(faultsOf(behindRelay.replace('"list-copies" relay', `"list-copies" ${relay}`), settings)).toBe("");
    expect(faultsOf(behindRelay.replace("auth for any", "auth for domain example.net"), settings)).toBe("");
  });
});
