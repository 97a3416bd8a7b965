import { existsSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readMembers } from "../../dist/lists/import/members-file.js";
import { postern } from "../support/command.js";
import { folderWith } from "../support/filter.js";

const sheet = (titles, ...rows) =>
  [titles, ...rows.map((row, at) => row.replace("@", `m${at}@example.net`))].join("\r\n");
const asked = (text) => readMembers(Buffer.from(text)).statusColumns.map(({ title }) => title);

describe("a column that may be a status", () => {
  test.each([
    [sheet("Name,Email,Status", "Al,@,active", "Bo,@,resigned", "Cy,@,deceased"), ["Status"]],
    [sheet("Name,Email,Town,Mailing list", "Al,@,Ulm,yes", "Bo,@,Bonn,no"), ["Mailing list"]],
    [sheet("Jina;Barua pepe;Hali", "Al Doe;@;hai", "Bo Poe;@;amejiuzulu"), ["Hali"]],
    [sheet("氏名,メール,区分", "山田,@,正会員", "佐藤,@,休会"), ["区分"]],
    [sheet("Name,Email,Eronnut", "Al,@,", "Bo,@,3.4.2021"), ["Eronnut"]],
    [sheet("Name,Email,Member until", "Al,@,3.4.2021", "Bo,@,31.12.2022"), ["Member until"]],
    [sheet("Name,Email,Member until", "Al,@,3.4.2098", "Bo,@,2099-12-31"), []],
    [sheet("Name,Email,Voimassa", "Al,@,12/31/21", "Bo,@,12/31/2099"), ["Voimassa"]],
    [sheet("Name,Email,Voimassa", "Al,@,2021", "Bo,@,2099"), ["Voimassa"]],
    [sheet("Name,Email,Syntynyt", "Al,@,3.4.75", "Bo,@,1 Mai 1980", "Cy,@,1990年4月3日"), []],
    [sheet("Name,Email,Aktief", "Al,@,1", "Bo,@,0"), ["Aktief"]],
    [sheet("Email,Notes", ...Array.from({ length: 20 }, (_, at) => `@,boat ${at}`), "@,Deceased in May"), ["Notes"]],
    [sheet("", "@,Al,lid", "@,Bo,lid", "@,Cy,opgezegd"), ["column 3"]],
    [sheet("No,Name,Email,Phone,Beitritt,Club", "1,Al,@,0123 4,1.2.2001,A", "2,Bo,@,,3.4.2005,A"), []],
    [sheet("Email,Status", "@,subscribed", "@,unsubscribed"), []],
  ])("in %j", (text, titles) => {
    expect(asked(text)).toEqual(titles);
    expect(readMembers(Buffer.from(text)).members.length > 0).toBe(titles.length === 0);
  });

  test("of dates keeps those whose time has not run out", () => {
    const today = new Date().toLocaleDateString("sv");
    const text = sheet("Name,Email,Paid to", "Al,@,31.12.2020", "Bo,@,1 Jan 2099", `Cy,@,${today}`);
    const { members } = readMembers(Buffer.from(text), { keep: new Map([[3, ["(a future date)"]]]) });
    expect(members.map(({ name }) => name)).toEqual(["Bo", "Cy"]);
  });

  test("is shown with its values, and the choice decides who is added", async () => {
    const rows = ["Al,@,Active,yes", "Bo,@,active ,no", "Cy,@,resigned,yes", "Di,@,,yes", "Ed,@,bounced,yes"];
    const folder = folderWith({
      conf: 'state_dir = "state"; lists { lmtp_socket = "s"; } list "dev@example.org" { owner = "kim@example.org"; }',
    });
    const list = (...args) =>
      postern(["list", ...args, "-c", join(folder, "conf")], {
        input: sheet("Name,Email,Status,Mailing list", ...rows),
      });
    const imported = (...args) => list("import", "dev", "-", ...args);
    expect(await imported()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/"Status" may.*2 {2}active.*1 {2}resigned.*"Mailing list" may.*1 {2}no\n/s),
    });
    expect((await imported()).stderr).toContain("--only 'Status=active'   or   --except 'Status=resigned'");
    expect((await imported("--only", "status=active")).stderr).toMatch(/^"Mailing list" may/);
    expect((await imported("--except", "Status=resinged", "--all-rows")).stderr).toContain('No row has "resinged"');
    expect((await imported("--all-rows", "-n")).stdout).toContain("Would add 4 ");
    const choice = ["--only", "Status=Active,(empty)", "--except", "4=no"];
    expect((await imported(...choice, "--dry-run")).stdout).toBe(
      "m0@example.net  Al\nm3@example.net  Di\nWould add 2 to dev@example.org.\n",
    );
    expect(existsSync(join(folder, "state"))).toBe(false);
    await imported(...choice);
    expect((await list("export", "dev")).stdout).toBe('"Al" <m0@example.net>\n"Di" <m3@example.net>\n');
  });
});

describe("a sheet's encoding", () => {
  const NAMES = [
    ["windows-1251", "ФИО;Почта", ["Иван Петров", "Ольга Смирнова", "Юрий Ким", "ЛЕВ ШУБИН"]],
    ["gbk", "姓名;邮箱", ["王伟", "李娜", "张秀英", "陈静"]],
    ["shift_jis", "氏名;メールアドレス", ["山田 太郎", "佐藤 花子", "すずき ソウ", "高橋 一"]],
    ["euc-kr", "이름;이메일", ["김민준", "이서연", "박지훈", "최수아"]],
    ["windows-1252", "Name;Email", ["Zoë Müller", "João Conceição", "Þóra O’Neill", "ÉMILE Groß"]],
  ];
  const namesIn = (file) => file.members.map(({ name }) => name);

  test.each(NAMES)("%s is detected", (encoding, titles, names) => {
    for (const top of [titles, "Name;Email"]) {
      const bytes = iconv.encode(sheet(top, ...names.map((name) => `${name};@`)), encoding);
      expect(namesIn(readMembers(bytes))).toEqual(names);
    }
  });

  test.each([
    ...NAMES,
    ["windows-1250", "", ["Łukasz Wałęsa"]],
    ["koi8-r", "", ["Иван Петров"]],
    ["shift_jis", "", ["田中", "中村 Ken", "ﾔﾏﾀﾞ 山田"]],
    ["euc-kr", "", ["김민준 이서연 金大中"]],
  ])("a single name in %s is read right or asked for", (encoding, _, names) => {
    for (const name of names) {
      const bytes = iconv.encode(`${name} <a@example.net>`, encoding);
      const file = readMembers(bytes);
      if (file.encodings.length > 0) expect(file.encodings).toContainEqual({ encoding, sample: name });
      else expect(namesIn(file)).toEqual([name]);
      expect(namesIn(readMembers(bytes, { encoding }))).toEqual([name]);
    }
  });
});

// At the square of their size, each would take minutes.
test.each([
  ["spaces", `${" ".repeat(400_000)}a`],
  ["open quotes", `a ${'\\"'.repeat(200_000)}`],
  ["open brackets", "<a@".repeat(200_000)],
  ["a long word after an address", `a@${"b".repeat(400_000)}`],
  ["many columns and rows", `Email${",".repeat(100_000)}\n${"\n".repeat(20_000)}a`],
  ["a long title", `Email,${"é".repeat(400_000)}\n${"a@,\n".repeat(2000)}`],
])("a file of %s is read to its end", (_, text) => {
  const { members, faults, notes } = readMembers(Buffer.from(`${text}\nkim@example.org\n`));
  expect(members.map(({ address }) => address)).toEqual(["kim@example.org"]);
  expect(faults.length + notes.length).toBeGreaterThan(0);
});
