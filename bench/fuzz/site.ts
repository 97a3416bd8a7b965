// The targets that read what visitors, list owners and operators hand in.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { pino } from "pino";
import { checkQueue } from "../../dist/cli/doctor/queue.js";
import { aliasTables } from "../../dist/cli/smtpd-conf/aliases.js";
import { readSmtpdConf } from "../../dist/cli/smtpd-conf/conf.js";
import { configFileOf, posternPrograms } from "../../dist/cli/smtpd-conf/proc-exec.js";
import { ConfigError } from "../../dist/config/error.js";
import { plainAddress } from "../../dist/lists/addresses.js";
import { changesBetween } from "../../dist/lists/import/member-lines.js";
import { CSV_TITLES, readMembers } from "../../dist/lists/import/members-file.js";
import { startWebServer } from "../../dist/lists/web/server.js";
import { BadBackup, readBackup } from "../../dist/store/backup/read.js";
import { askPage, BOUNDARY, get, pagesConfig, post, upload } from "../../test/support/page-requests.js";
import { signInOwner } from "../list-owner.js";

const inProject = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
/** What JavaScript says of a slip in the code, where a reader passes on the text of any error. */
const SLIP = /Cannot read prop|is not a function|is not iterable|call stack|Invalid (string|array) length/;

const SHEETS = [
  'kim@example.org\n# A "note\n"Doe, Sam" <sam@example.net>; Lee <lee@example.net> # left\nAl Doe|al@example.net\n',
  'sep=;\r\nVorname;Name;E-Mail;Status;Bis\r\nAl;"Doe ""A""";al@example.net;aktiv;3.4.2021\r\nBo;Poe;bo@example.net;;\r\n',
  `${CSV_TITLES}\nal@example.net,'=Al,reader,yes,bounces,500kb,2024-01-02,daily,no,a@example.net b@example.net\n`,
  Buffer.from("\ufeffJina\tBarua pepe\nAl Doe\tal@example.net\n", "utf16le"),
  iconv.encode("Имя,Почта\nИван Петров,ivan@example.net\n", "windows-1251"),
  '"Sam" <sam@example.net>  reader daily maxsize=1mb\n',
];

export const SITE_TARGETS = {
  async pages(folder) {
    const [file, socket] = [join(folder, "postern.conf"), join(folder, "pages")];
    writeFileSync(file, `state_dir = "state"; ${pagesConfig()}`);
    const { context, owner } = await signInOwner(file);
    const warnings = [];
    // Without the task runner, the mail that a form asks for is never sent.
    await startWebServer(
      { ...context, log: pino({ level: "warn" }, { write: (line) => warnings.push(line) }) },
      socket,
    );
    const paths = ["", "archive?q=a+b&start=1", "thread?post=1", "members?q=kim&bounced=1", "held?id=0123456789"];
    return {
      seeds: [
        ...[...paths, "member?address=kim%40example.org", "link?token=00", "export", "settings"].map(get),
        "GET /lists/\n\n",
        post("add", `bytes=${Buffer.from("Kim <kim@example.org>").toString("base64url")}&encoding=koi8-r`),
        post("import", "text=Email,Status%0Aal@example.net,a%0Abo@example.net,b&keep=2:0"),
        post("member", "address=kim%40example.org&change=reader"),
        post("settings", "delivery=daily&own=yes"),
        post("queue", "id=0123456789&decision=reject&reason=No"),
        post("link", "token=00&name=Kim"),
        upload(SHEETS[0]),
      ],
      words: [
        "<script>",
        "%00",
        "%0D%0A",
        "%ED%A0%80",
        "%EF%B7%BA",
        "../",
        `--${BOUNDARY}\r\n`,
        "; postern_list=",
        "a=&",
      ],
      async read(bytes) {
        const { status, text } = await askPage(connect(socket), bytes.toString("latin1"), owner);
        assert.deepEqual(warnings.splice(0), []);
        assert(status < 500, `the status is ${status}`);
        assert(!(text.includes("text/html") && text.includes("<script>")), "the page has the request's markup");
      },
    };
  },
  members: () => ({
    seeds: SHEETS,
    words: ['\\"', '""', "<a@", "a@", "Email,", ",\n", " #", "A ", "mailto:", "\xe4", "a@example.net\n"],
    read(bytes) {
      const { members, faults, notes } = readMembers(bytes);
      for (const { address } of members) assert.equal(plainAddress(address), address);
      const said = [...faults, ...notes, ...changesBetween("", bytes.toString()).faults].join();
      assert.doesNotMatch(said, SLIP);
      assert.doesNotMatch(said, /\p{Cc}/u);
    },
  }),
  backup() {
    const lines = gunzipSync(inProject("fixtures/format1/backup.jsonl.gz")).toString().split("\n");
    const byKind = new Map(lines.toReversed().map((line) => [/\w+/.exec(line)?.[0], line]));
    const kinds = ["postern_backup", "table", "key", "journal", "number", "sha256"];
    const short = kinds.map((kind) => byKind.get(kind).replace(/("value":".{8})[^"]*/, "$1")).join("\n");
    return {
      seeds: [short, Buffer.from(`\ufeff${short}`, "utf16le"), short.replace(/backup(.*)/, 'site$1\n{"site":{}}')],
      async read(bytes) {
        const file = {
          read: async (buffer, _, length, at) => ({ buffer, bytesRead: bytes.copy(buffer, 0, at, at + length) }),
        };
        try {
          for await (const line of readBackup(file)) assert("value" in line || "limits" in line);
        } catch (error) {
          if (!(error instanceof BadBackup)) throw error;
        }
      },
    };
  },
  "smtpd.conf"(folder) {
    // Without slashes, an include or a table can name nothing outside this folder.
    process.chdir(folder);
    return {
      seeds: [
        inProject("smtpd.conf.example")
          .toString()
          .replace(/^(#|include).*\n/gm, ""),
        `a = "port 25"\nlisten on lo $a \\\n filter { b, c } # note\nfilter b proc-exec "filter-postern -c 'a b'"
filter c chain { b }\ntable t { a => "b, <c@example.org>" }\naction d mbox virtual <t>\nmatch ! from src <t> action d\n`,
      ],
      words: ["$a ", "\\\n", '\\"', "from any ", "src { ", "include a\n", "<a@", "b, "],
      read(bytes) {
        try {
          const conf = readSmtpdConf(join(folder, "smtpd.conf"), bytes.toString().replaceAll("/", "_"));
          for (const { port } of conf.listeners) assert.equal(typeof port, "number");
          aliasTables(conf);
          posternPrograms(conf).map(configFileOf);
        } catch (error) {
          if (!(error instanceof ConfigError)) throw error;
        }
      },
    };
  },
  queue: () => ({
    seeds: [
      `0123456789abcdef|inet4|mta|auth|kim@example.org|a|b@example.net|b@example.net|1700000000|1700345600|0|3|pending|400|421 Busy
1123456789abcdef|local|mda|suspend,bounce|@|kim@example.org|kim@example.org|1700000000|1700345600|0|0|offline||\n`,
    ],
    read(bytes) {
      const findings = checkQueue({ output: bytes.toString(), error: undefined }, new Date(1_700_100_000_000));
      assert(findings.length > 0 && findings.length <= 4);
    },
  }),
};
