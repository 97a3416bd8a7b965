// What needs no server. test/real/stack-imap.test.ts has the rest.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { trainingStep } from "../../dist/cli/init/maildirs.js";
import { explained } from "../../dist/cli/learn/imap/errors.js";
import { findFolder } from "../../dist/cli/learn/imap/folders.js";
import { parseImapUrl } from "../../dist/cli/learn/imap/url.js";
import { postern } from "../support/command.js";
import { folderWith } from "../support/filter.js";
import { site } from "./support.js";

const URL = "imap://kim@127.0.0.1:1/Junk";

test.each([
  [
    "imaps://kim@example.org@Mail.Example.org/A #1?",
    { user: "kim@example.org", host: "mail.example.org", port: 993, folder: "A #1?" },
  ],
  [
    " IMAP://kim%40example.org@[::1]/a@b/c ",
    { isImaps: false, user: "kim@example.org", host: "::1", port: 143, folder: "a@b/c" },
  ],
  ["imaps://bücher.example:1993", { user: "ann", host: "xn--bcher-kva.example", port: 1993, folder: "" }],
])("reads %s", (url, expected) => {
  expect(parseImapUrl(url, "ann")).toMatchObject(expected);
});

test("a password in a URL is refused, and never quoted", () => {
  const passwords = fc.stringMatching(/^[a-z@/:#?% ]{0,6}$/).map((rest) => `hunter${rest}`);
  fc.assert(
    fc.property(fc.constantFrom("kim", "kim@example.org"), passwords, (user, password) => {
      expect(() => parseImapUrl(`imaps://${user}:${password}@mail.example.org/Junk`)).toThrow(
        /^(?!.*hunter).*password/,
      );
    }),
    { seed: 1 },
  );
});

test.each([
  [[URL, "--password=hunter22"], "", "on the command line"],
  [[URL, "-phunter22"], "", "on the command line"],
  [[URL, "--password-file", "hunter22"], "", "no such file"],
  [[URL], "", "holds no password"],
  [[URL], "kim\nhunter22\n", "on one line"],
  [[URL, "-"], "hunter22", "both a message and the password"],
  [[URL, URL.replace("kim", "ann")], "hunter22", "different accounts"],
  [[URL, "--ca-file", "package.json"], "hunter22", "holds no certificate"],
  [["imap://127.0.0.1/Junk"], "hunter22", "names no user"],
])("learn spam %j is refused before it connects", async (args, input, reason) => {
  const { status, stderr } = await postern(["learn", "spam", ...args, "-c", site().file], { input });
  expect([status, stderr]).toEqual([1, expect.stringContaining(reason)]);
  expect(stderr).not.toContain("hunter22");
});

test("a server that quotes the password does not get it into an error", () => {
  const error = { authenticationFailed: true, responseText: 'Bad: LOGIN kim "hunter\\"22"\x1b[2J' };
  const { message } = explained(error, { ...parseImapUrl(URL), password: 'hunter"22' });
  expect(message).toContain("the login failed");
  expect([message.includes("hunter"), message.includes("\x1b")]).toEqual([false, false]);
});

test("a folder is found as people write it, but never guessed", () => {
  const folders = ["INBOX", "junk", "Junk", "Büro.Alte Post", "a%20b", "a b", "Büro"].map((path) => ({
    path,
    pathAsListed: path.replace("ü", "&APw-"),
    delimiter: ".",
    flags: new Set(path === "Büro" ? ["\\Noselect"] : []),
  }));
  const find = (name) => findFolder(name, folders, "kim");
  expect(["inbox", "junk", "Junk", "a%20b"].map(find)).toEqual(["INBOX", "junk", "Junk", "a%20b"]);
  for (const name of ["bu\u0308ro/alte post", "B%C3%BCro/Alte%20Post/", "B&APw-ro.Alte Post"])
    expect(find(name)).toBe("Büro.Alte Post");
  for (const name of ["JUNK", "Büro", ""]) expect(() => find(name)).toThrow(/Its folders are:\n {2}INBOX\n.*a b$/s);
});

test("init names the Maildirs that hold mail, follows no link, and quotes their names", () => {
  const mail = [
    "kim/Maildir/cur",
    "kim/Maildir/.Junk E-mail/new",
    "kim/Maildir/.Trash/cur",
    "v/example.org/$(ann)/new",
    "v/a\nb/cur",
  ];
  const root = folderWith({ ...Object.fromEntries(mail.map((folder) => [`${folder}/1`, ""])), "lee/notes": "" });
  symlinkSync(join(root, "kim/Maildir"), join(root, "lee/Maildir"));
  const places = { homes: ["kim", "lee", "gone"].map((name) => join(root, name)), virtualRoots: [join(root, "v")] };
  expect(trainingStep(["-c", "/my.conf"], places).replaceAll(root.slice(1), "tmp").split("\n").slice(2)).toEqual([
    "postern learn spam '/tmp/kim/Maildir/.Junk E-mail' -c /my.conf",
    "postern learn ham /tmp/kim/Maildir '/tmp/v/example.org/$(ann)' -c /my.conf",
  ]);
  expect(trainingStep([], { homes: [], virtualRoots: [] })).toContain("No Maildir with mail was found");
});
