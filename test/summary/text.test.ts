import { simpleParser } from "mailparser";
import { afterEach, expect, test, vi } from "vitest";
import { readRequest } from "../../dist/summary/read-request.js";
import { dueTimes } from "../../dist/summary/schedule.js";
import { userSummary, withoutLinks } from "../../dist/summary/wording.js";

const summaryOf = (...subjects) => {
  const shown = subjects.map((subject) => ({ subject, from: "pat@sender.example", time: 0, symbols: [] }));
  return userSummary({ user: "kim@example.org", shown, total: shown.length, until: 0 }).text;
};
const SUMMARY = summaryOf("Lunch", "1 2");
const quoted = (text) => text.replace(/^/gm, "> ");
const WROTE = "On Mon, 4 Jan 2027 at 07:00, Mail filter <postmaster@example.org> wrote:";
const OUTLOOK = "________________________________\nFrom: Mail filter <postmaster@example.org>\nSent: Monday\n";
const read = (text, subject = "Re: 2 messages refused for kim@example.org") =>
  readRequest(text, subject, "example.org");
const release = (...numbers) => ({ kind: "release", numbers });

test.each([
  ["2", release(2)],
  ["Hello,\r\n\r\nPlease release 1, 3 and 3. Thanks!\r\n", release(1, 3)],
  [`#2\n\n${WROTE}\n${quoted(SUMMARY)}`, release(2)],
  [`${WROTE}\n${quoted(SUMMARY)}\n\n2\n-- \nKim`, release(2)],
  [`1\n\nSent from my phone\n${OUTLOOK}\n${SUMMARY}`, release(1)],
  [`"Stop"\n${SUMMARY}`, { kind: "off" }],
  ["Yes, please.", "yes"],
  [`${WROTE}\n${quoted(SUMMARY)}`, undefined],
  [`${OUTLOOK}\n${SUMMARY}`, undefined],
  [SUMMARY, undefined],
  ["Do not release 2", undefined],
  ["Is 2 real?\n1", undefined],
  ["-- \n1 2", undefined],
  ["constructor", undefined],
])("a reply is read: %#", (text, expected) => expect(read(text)).toEqual(expected));

test("a request may stand in the subject", () => expect(read("", "Weekly")).toEqual({ kind: "weekly" }));

test("no subject turns a quotation into a request, however it is wrapped", () => {
  const wrapped = (text, width) => text.replace(new RegExp(`(.{1,${width}})(?: |$)`, "gm"), "$1\n");
  for (const subject of ["1", '" 1 "', `${"x ".repeat(30)}> a 1`, "stop\n1\n> x\n2", `${"> 1 ".repeat(24)}`])
    for (let width = 20; width < 80; width++)
      for (const text of [summaryOf(subject), `${WROTE}\n${quoted(summaryOf(subject))}`])
        expect(read(wrapped(text, width))).toBeUndefined();
});

test("a stranger's words offer no link", async () => {
  const lures = [
    ...["https://evil.example/x", "www.evil.com", "evil.com", "pat@evil.com", "//evil.com", "http://3221225985/"],
    ...["mailto:pat@evil.com", "ftp://192.0.2.1", "evil\u200b.com", "ｅｖｉｌ．ｃｏｍ", "пример.рф", "(evil.com)"],
  ];
  const linksIn = async (text) => {
    const { textAsHtml } = await simpleParser(`Content-Type: text/plain; charset=utf-8\n\n${text}`);
    return textAsHtml.match(/<a /g) ?? [];
  };
  expect((await linksIn(lures.join("\n"))).length).toBeGreaterThan(7);
  expect(await linksIn(lures.map(withoutLinks).join("\n"))).toEqual([]);
  expect(["192.0.2.1", "tel:555", "\\\\host\\x", "evil。com", "a\r\nb\u202e"].map(withoutLinks)).toEqual([
    ...["192[.]0[.]2[.]1", "tel[:]555", "\\[\\]host\\x", "evil[。]com", "a  b"],
  ]);
  const plain = "Re: Lunch at 12:30 for $4.50, on 1.2.2027. Really...";
  expect(withoutLinks(plain)).toBe(plain);
});

afterEach(() => vi.unstubAllEnvs());

test("the hour is the host's, also when the clocks change", () => {
  vi.stubEnv("TZ", "Europe/Berlin");
  const due = (now) =>
    Object.values(dueTimes(new Date(now), 7)).map((time) => new Date(time).toISOString().slice(5, 13));
  expect(due("2027-03-27T06:00Z")).toEqual(["03-27T06", "03-22T06", "03-28T05"]);
  expect(due("2027-03-29T04:59Z")).toEqual(["03-28T05", "03-22T06", "03-29T05"]);
  expect(due("2027-03-29T05:00Z")).toEqual(["03-29T05", "03-29T05", "03-30T05"]);
});
