import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkListAliases } from "../../dist/cli/doctor/list-aliases.js";
import { readSmtpdConf } from "../../dist/cli/smtpd-conf/conf.js";
import { folderWith } from "../support/filter.js";
import { linesOf } from "./support.js";

test("the doctor names each alias that leads to a list", () => {
  const folder = folderWith({
    aliases:
      "# dev@lists.example.org\r\nBoard: kim, Dev@lists.example.org\r\nchair: board\r\nroot: kim\r\ndev: dev@lists.example.org\r\nold: dev@lists.example.org\r\n",
  });
  const file = join(folder, "smtpd.conf");
  writeFileSync(
    file,
    `table aliases file:${folder}/aliases
table more { "join@example.org" = "dev-request@lists.example.org", all = "old@lists.example.org" }
table unused { x = "dev@lists.example.org" }
action "box" maildir alias <aliases>
action "more" maildir virtual <more>\n`,
  );
  const list = {
    "dev@lists.example.org": { owner: "kim@example.org", aliases: ["board@example.org"] },
    "old@lists.example.org": { owner: "kim@example.org", route: "alias" },
  };
  const config = { domains: ["example.org"], lists: { lmtp_socket: "/lmtp", delimiter: "+" }, list };
  expect(linesOf([...checkListAliases(readSmtpdConf(file), config)])).toEqual({
    ok: ['lists: "board" is an alias of dev@lists.example.org'],
    advice: [
      expect.stringMatching(/"chair".*held.*aliases = \["chair@example.org"\]/),
      expect.stringMatching(/"dev".*aliases = \["dev@example.org"\]/),
      expect.stringMatching(/"all".*without the list's checks/),
    ],
    faults: [expect.stringMatching(/"join@example.org".*commands/)],
  });
});
