// Rules for letters that read one way to a person and another way to a filter.

import type { Message } from "../../mail/types.js";
import type { Hit, Mail, Rule } from "../engine/rule.js";
import { subjects } from "./examples.js";
import { authorOf, countOf, fieldOf, isConversation, perMessage, shownText } from "./facts.js";
import { NOT_ASCII } from "./text-shape.js";

const group = "sender";
/** In a long text, one or two are slips of the keyboard or pasted in. */
const FEWEST_IN_TEXT = 4;

/** A Cyrillic, Greek or Armenian twin among Latin letters, or a Latin twin among Cyrillic ones. */
const MIXED_SCRIPTS =
  /[a-z][аеорсухіѕјԁАВЕКМНОРСТХІЅοινΑΒΕΗΙΚΜΝΟΡΤΧօս]{1,4}[a-z]|(?<![а-яё])[АВЕКМНОРСТХІЅΑΒΕΗΙΚΜΝΟΡΤΧ][a-z]{3}|[а-я][aeopcyx]{1,3}[а-я]/g;
const HAS_TWINS = /[\u0370-\u058f]/;
/** Soft hyphens are left out: typesetting puts them into long words. */
const INVISIBLE_IN_WORD =
  /[A-Za-z](?![\0-\xff])(?:\p{Default_Ignorable_Code_Point}|[\u0332-\u0338\u0591-\u05bd\u0610-\u061a\u0730-\u074a]){1,20}[A-Za-z]/gu;
/** Mathematical, circled, squared and small-capital alphabets. */
const STYLED_WORD = /[\u{1d400}-\u{1d6a3}\u24b6-\u24e9\u{1f130}-\u{1f189}\u1d00-\u1d22]{3}/gu;

const RESPELT =
  /\b(?:[A-Za-z][._*' -]){5}[A-Za-z]|(?<![\w.-])[A-Za-z][a-z]{1,12}0[g-z][a-z]{0,12}(?![\w.-])|\bC0[g-z]|\bln(?:voice|box|fo)|\b[A-Z]?[a-z]{1,12}[aeiou]II?(?:ed|ing|ation|et|ion)\b/;

/** A capital I for an l, or a capital O for a zero. Words that are joined in camel case seldom begin with I and a vowel. */
const SWAPPED_CAPITAL = /\b(?:[BCFGPSbcfgps]|[A-Za-z][a-z]{1,8})I[aeiuy][a-z]{1,10}\b|\b[1-9]OO\b/;
/** A telephone number with letters for some of its digits. */
const RESPELT_NUMBER = /(?<![\w/=.%-])[\dlOo](?:-?[\dlOo]){9,12}(?![\w/=-])/g;
const OPENING_LENGTH = 300;

function respeltNumber(text: string): string | undefined {
  return text.match(RESPELT_NUMBER)?.find((number) => /l|\d-?[Oo]/.test(number) && countOf(/\d/g, number) >= 8);
}

/** The names in which false bills and requests for gift cards come. */
const MOST_DISGUISED = ["paypal", "amazon", "netflix", "norton", "mcafee", "coinbase", "docusign", "microsoft"];
const TWINS: Readonly<Record<string, string>> = { l: "[l1i]", i: "[i1l]", o: "[o0]", a: "[a@]" };
const spellingsOf = (name: string): string => [...name].map((letter) => TWINS[letter] ?? letter).join("[ ._*-]?");
const USUAL_SPELLINGS = `${MOST_DISGUISED.join("|")}|pay.pal|net.flix|mc.afee|coin.base|docu.sign|micro.soft|nor.ton`;
const DISGUISED_BRAND = new RegExp(
  `\\b(?!(?:${USUAL_SPELLINGS})\\b)(?:${MOST_DISGUISED.map(spellingsOf).join("|")})\\b`,
  "i",
);

const textsOf = perMessage((message) => {
  const unlessAscii = (text: string): string => (NOT_ASCII.test(text) ? text : "");
  return {
    heading: unlessAscii(`${authorOf(message).name}\n${fieldOf(message, "subject")}`),
    body: unlessAscii(shownText(message)),
  };
});

const isBeyondAscii = ({ message }: Mail): boolean => textsOf(message).heading !== "" || textsOf(message).body !== "";
const hasTwins = ({ message }: Mail): boolean =>
  HAS_TWINS.test(textsOf(message).heading) || HAS_TWINS.test(textsOf(message).body);

function find(pattern: RegExp, message: Message): Hit | undefined {
  const { heading, body } = textsOf(message);
  const [inHeading] = heading.match(pattern) ?? [];
  if (inHeading) return { evidence: `"${inHeading}" in the subject or sender` };
  const inBody = body.match(pattern) ?? [];
  return inBody.length >= FEWEST_IN_TEXT ? { evidence: `"${inBody[0]}" in the text`, weight: 0.8 } : undefined;
}

export const obfuscationRules: Rule[] = [
  {
    name: "R_MIXED_CHARSET",
    group,
    score: 3,
    description:
      "Some words contain look-alike letters from another alphabet, such as a Cyrillic letter in an English word.",
    onlyIf: hasTwins,
    check: ({ message }) => find(MIXED_SCRIPTS, message),
    examples: subjects(["Your p\u0430ssword", "Ск\u0438дк\u0061м"], ["Отчёт по Linux-серверу", "5 μm and ΔT"]),
  },
  {
    name: "INVISIBLE_CHARACTERS",
    group,
    score: 3,
    description: "Invisible characters are placed inside words, so that filters cannot read them.",
    onlyIf: isBeyondAscii,
    check: ({ message }) => find(INVISIBLE_IN_WORD, message),
    examples: subjects(["Your pass\u200bword"], ["Sale \u200c\u00a0\u200c\u00a0", "می\u200cخواهم"]),
  },
  {
    name: "STYLED_LETTERS",
    group,
    score: 2.8,
    description: "Words are written in mathematical or decorative symbols that look like letters.",
    onlyIf: isBeyondAscii,
    check: ({ message }) => find(STYLED_WORD, message),
    examples: subjects(["𝗬𝗼𝘂𝗿 prize"], ["Let 𝑥 be real"]),
  },
  {
    name: "BRAND_DISGUISED",
    group,
    score: 3,
    description: "The name of a well-known company is broken up or misspelt to get past filters, as in Netf1ix.",
    check: ({ message }) =>
      !isConversation(message) &&
      DISGUISED_BRAND.exec(
        `${authorOf(message).name}\n${fieldOf(message, "subject")}\n${shownText(message).slice(0, OPENING_LENGTH)}`,
      )?.[0],
    examples: subjects(
      ["Your Pay P al bill", "Netf1ix", "Do you use Ama zon?"],
      ["Pay Pal or PayPal", "I am a zone lead"],
    ),
  },
  {
    name: "RESPELT_WORDS",
    group,
    score: 2,
    description: "Words or a phone number are spelt oddly to get past filters, as in acc0unt or C.o.n.g.r.a.t.s.",
    check({ message }) {
      if (isConversation(message)) return false;
      const heading = `${authorOf(message).name} ${fieldOf(message, "subject")}`;
      const opening = shownText(message).slice(0, OPENING_LENGTH);
      return (RESPELT.exec(heading) ?? SWAPPED_CAPITAL.exec(heading))?.[0] ?? respeltNumber(`${heading} ${opening}`);
    },
    examples: subjects(
      ["C.o.n.g.r.a.t.s", "Your acc0unt", "Your lnvoice", "A new pIan", "Call l55-5O1-4471"],
      ["U.S.A. trip", "log4j and i18n in oauth2client", "LinkedIn and McIntosh", "Order O1234567890"],
    ),
  },
];
