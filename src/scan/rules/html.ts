import type { HtmlFacts, HtmlImage, Message } from "../../mail/types.js";
import type { Finding, Mail, Rule } from "../engine/rule.js";
import { pages } from "./examples.js";
import {
  countOf,
  hasHtml,
  htmlPartOf,
  isConversation,
  MAX_TEXT_READ,
  perMail,
  proseLength,
  shownText,
} from "./facts.js";
import { isCompanyLike } from "./link-facts.js";
import { isIdentified, isVouchedFor, nameFitsDomain } from "./sender-facts.js";
import { looksRandom } from "./text-shape.js";

const group = "html";
/** A preheader, and the labels of a layout for small screens, stay below this many words. */
const MOST_HIDDEN_WORDS = 60;
/** No message fits into a picture this narrow. */
const WIDEST_LOGO = 200;
const WORD = /[\p{L}\p{N}]{3,}/gu;
const UNSEEN_ELEMENT = /<\/?(?:style|title|textarea|noscript|object)\b/gi;
/** A comment or an element between two letters. One search rules out both ways of splitting a word. */
const INSIDE_WORD = /<(?<=[a-z]<)(?:!--[^<>]{0,80}-->|\w[^<>]{0,200}>[^<>]{0,40}<\/\w{1,12}>)[a-z]/i;
const LONG_WORD = /(?<=\s)[a-z]{7,40}(?=\s)/gi;
const CONSONANTS_IN_LONG_WORD = /[b-df-hj-np-tv-xz]{4}[a-z]{0,36}\s(?<=\s[a-z]{7,40}\s)/gi;
const CONSONANTS = /[b-df-hj-np-tv-xz]{4}/i;
const MAX_WORDS_TESTED = 400;

interface Page extends HtmlFacts {
  readonly source: string;
  readonly message: Message;
  readonly mail: Mail;
}

const pageOf = perMail((mail): Page | undefined => {
  const { message } = mail;
  const part = htmlPartOf(message);
  if (!part?.html) return undefined;
  const { hiddenText, images, tags, hasPasswordField } = part.html;
  return { hiddenText, images, tags, hasPasswordField, source: part.source.slice(0, MAX_TEXT_READ), message, mail };
});

function onPage(check: (page: Page) => Finding): Pick<Rule, "onlyIf" | "check"> {
  return {
    onlyIf: hasHtml,
    check(mail) {
      const page = pageOf(mail);
      return page && check(page);
    },
  };
}

const isPicture = ({ width = Infinity, height = Infinity }: HtmlImage): boolean => width > WIDEST_LOGO && height > 10;

function hiddenWords({ hiddenText, message, mail }: Page): Finding {
  if (hiddenText.length <= 4 * MOST_HIDDEN_WORDS) return false;
  const hidden = hiddenText.slice(0, MAX_TEXT_READ).match(WORD) ?? [];
  if (hidden.length <= MOST_HIDDEN_WORDS) return false;
  // A second layout repeats what is shown.
  const shown = new Set(shownText(message).match(WORD));
  const unseen = hidden.filter((word) => !shown.has(word)).length;
  if (unseen <= MOST_HIDDEN_WORDS) return false;
  // Firms' templates carry spare blocks, and the words of their pictures.
  return { evidence: `${unseen} words`, weight: isIdentified(mail) ? 0.3 : unseen > shown.size ? 1 : 0.6 };
}

/** Prose or random strings where a style sheet or a title belongs. */
function hasStuffedElement({ source }: Page): boolean {
  UNSEEN_ELEMENT.lastIndex = 0;
  for (let tag = UNSEEN_ELEMENT.exec(source); tag; ) {
    const next = UNSEEN_ELEMENT.exec(source);
    const block = source.slice(tag.index + 1, next?.index);
    const content = block.startsWith("/") ? "" : block.slice(block.indexOf(">") + 1);
    const fewest = content.length / 2000;
    if (content.length > 600 && countOf(/[{}<]/g, content, fewest) < fewest) return true;
    tag = next;
  }
  return false;
}

function splitWordsIn(source: string): number {
  if (!INSIDE_WORD.test(source)) return 0;
  const splits = countOf(/[a-z](?:<!--[^<>]{0,80}-->|<(\w{1,12})[^<>]{0,120}><\/\1>)[a-z]/gi, source);
  const hiddenInserts = countOf(
    /[a-z]<\w{1,8} [^<>]{0,80}(?:size: ?0|display: ?none)[^<>]{0,80}>[^<>]{1,40}<\/\w{1,8}>[a-z]/gi,
    source,
  );
  return splits + hiddenInserts;
}

export const htmlRules: Rule[] = [
  {
    name: "HTML_HIDDEN_TEXT",
    group,
    score: 2.8,
    description: "The message contains more than 60 words that are hidden from the reader.",
    ...onPage(hiddenWords),
    examples: pages(
      [`<p>Order now</p><div style="display:none">${"seven quiet herons ".repeat(30)}</div>`],
      ['<div style="display:none">This week: three new recipes and a guide to knives</div><p>Hello</p>'],
    ),
  },
  {
    name: "HTML_STUFFED",
    group,
    score: 2.8,
    description: "Filler text is hidden in a part of the HTML that readers never see, such as the style sheet.",
    ...onPage(hasStuffedElement),
    examples: pages(
      [`<style>${"seven quiet herons ".repeat(40)}</style>`],
      [`<style>${"p { margin: 0 } ".repeat(50)}</style>`],
    ),
  },
  {
    name: "HTML_SPLIT_WORDS",
    group,
    score: 2.8,
    description:
      "Words are broken up by invisible HTML, or written as character codes, so that filters cannot read them.",
    ...onPage(({ source }) => {
      const codes = source.includes("&#") ? countOf(/&#(?:9[7-9]|1[01]\d|12[0-2]|x6[1-9a-f]|x7[\da]);/gi, source) : 0;
      // Pages write addresses in codes to keep them from harvesters.
      return splitWordsIn(source) >= 4 || (codes >= 20 && !/&#(?:0?64|x40);/.test(source));
    }),
    examples: pages(["pa<!-- a -->ss<!-- b -->wo<i></i>rd re<!-- c -->set"], ["<b>P</b>assword <!-- note --> reset"]),
  },
  {
    name: "HTML_IMAGE_ONLY",
    group,
    score: 2.2,
    description: "The message is a picture with hardly any text. It scores more if the picture is a link.",
    ...onPage(({ images, message, mail }) => {
      const pictures = images.filter(isPicture);
      if (pictures.length === 0 || proseLength(message) > 400 || isConversation(message)) return false;
      // Shops' own adverts are often all pictures.
      if (isIdentified(mail) && isCompanyLike(message)) return false;
      const isLinked = pictures.some(({ linked }) => linked);
      if (proseLength(message) > 250 || isCompanyLike(message) || (isVouchedFor(mail) && nameFitsDomain(message)))
        return isLinked && { weight: 0.5 };
      return { weight: isLinked ? 1 : 0.4 };
    }),
    examples: pages(
      ['<a href="https://example.net/"><img src="https://example.net/offer.png"></a>'],
      ['<a href="https://example.net/"><img src="https://example.net/logo.png" width="180"></a>Your code is 123456.'],
    ),
  },
  {
    name: "HTML_FORM",
    group,
    score: 3.5,
    description: "The message contains a form to fill in. It scores much more if it asks for a password.",
    ...onPage(({ tags, hasPasswordField }) => hasPasswordField || (tags.has("form") && { weight: 0.2 })),
    examples: pages(['<form><input type="password"></form>'], ['<input type="checkbox" id="menu">']),
  },
  {
    name: "HTML_ACTIVE_CONTENT",
    group,
    score: 0.7,
    description: "The message tries to run a script or to load another web page.",
    ...onPage(({ tags, source }) => {
      // Receipts and tickets carry data for the mail program in a script element.
      const hasScript = tags.has("script") && /<script(?![^<>]{0,80}json)/i.test(source);
      return hasScript || tags.has("iframe") || /http-equiv=["']?refresh/i.test(source);
    }),
    examples: pages(["<script>go()</script>"], ['<script type="application/ld+json">{}</script>']),
  },
  {
    name: "HTML_LOUD",
    group,
    score: 1.2,
    description: "The text uses very large type or glaring colours.",
    ...onPage(({ source, message }) => {
      const large = countOf(/<font [^<>]{0,100}size=["']?(?:[5-7]|\+[2-4])/gi, source);
      const glaring = countOf(/[^-]color[=:] ?["']?(?:#?(?:ff0000|ff00ff|ffff00|00ff00)|red)\b/gi, source);
      if (large + glaring < 2 || isConversation(message)) return false;
      return { weight: large > 0 && glaring > 0 ? 1 : 0.5 };
    }),
    examples: pages(['<font size="6" color="red">Now</font>'], ['<h1>News</h1><p style="color:red">Overdue</p>']),
  },
  {
    name: "RANDOM_FILLER",
    group,
    score: 2,
    description: "The text contains strings of random letters, which spammers add to make each copy different.",
    check({ message }) {
      if (isConversation(message)) return false;
      const text = `${shownText(message).slice(-2000)} ${htmlPartOf(message)?.html?.hiddenText.slice(0, 2000) ?? ""} `;
      const isSuspect = countOf(CONSONANTS_IN_LONG_WORD, text, 3) >= 3;
      const words = isSuspect ? (text.match(LONG_WORD)?.slice(0, MAX_WORDS_TESTED) ?? []) : [];
      const random = new Set(words.filter((word) => CONSONANTS.test(word) && looksRandom(word)));
      const tail = /\s(?:[a-z]{25,200})$/i.exec(shownText(message).slice(-202))?.[0].trim();
      if (tail && looksRandom(tail) && !/^[a-f]+$/i.test(tail)) return tail;
      return random.size >= 3 && [...random].join(" ");
    },
    examples: pages(
      ["Order now xkqzvbwp jqwxzzkf pvfgqxjd"],
      ["Angstschweiss in Szczebrzeszyn, twelfths and strengths"],
    ),
  },
  {
    name: "HTML_INVENTED_TAGS",
    group,
    score: 2,
    description: "The HTML is padded with made-up tags whose names are random letters.",
    ...onPage(({ tags }) => {
      const invented = [...tags.keys()]
        .slice(0, MAX_WORDS_TESTED)
        .filter((tag) => /^[a-z\d]{7,40}$/.test(tag) && looksRandom(tag));
      return invented.length >= 2 && invented.join(" ");
    }),
    examples: pages(["<xkqzvbwp>Order<jqwxzzkf> now"], ["<blockquote><o:p>Hello</o:p></blockquote>"]),
  },
];
