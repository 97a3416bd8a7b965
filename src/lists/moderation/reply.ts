// Reads a moderator's decision from a reply to the notice. Only the first words that the moderator wrote can decide:
// the notice says "approve" too, and so may the held post, whose author is a stranger.

import { ownWords, QUOTED, quoteStart, replyLines } from "../../mail/quotation.js";
import { printable } from "../../util/printable.js";
import { commandNamed } from "../addresses.js";
import type { List } from "../list.js";

export interface Decision {
  readonly verb: "approve" | "reject";
  readonly reason: string;
}

export interface Reply {
  readonly subject: string;
  /** With ">" before the lines that are marked as quoted. */
  readonly text: string;
}

export interface Asked {
  readonly list: List;
  /** The notice ends with it. */
  readonly code: string;
  /** The held post's subject and text, which a mail program may quote along with the notice. */
  readonly heldText: string;
}

const MAX_REASON = 2000;
const MAX_LINE = 2000;
/** Mail programs wrap at about 72 columns, and hardly any below this. */
const NARROWEST_WRAP = 60;
const APPROVE = /^(approved?|accept|freigeben|freigegeben|annehmen|zustimmen|genehmigen|genehmigt)$/;
const REJECT = /^(reject|decline|ablehnen)$/;
/** These also start the sentences of robots, so they need a colon before a reason. */
const REJECTED = /^(rejected|declined|abgelehnt)$/;
const FIRST_WORD = /^[\s"'„“”‘’«»*_]*([\p{L}\d]+)["'“”‘’«»*_]*(.*)$/u;
const COURTESY = /^[\s.,!-]*((it|this|please|thanks|thank you|bitte|danke)[\s.,!-]*)*$/i;
const REPLY_PREFIX = /^((re|aw|sv|antw) ?: ?)+/i;

export function readDecision(asked: Asked, { subject, text }: Reply): Decision | undefined {
  const { list } = asked;
  const lines = replyLines(text);
  const start = quoteStart(lines, list.domain, asked.code);
  const above = ownWords(lines.slice(0, start));
  const own = above.length > 0 ? above : ownWords(belowQuote(asked, lines.slice(start)));
  const inText = decisionIn(list, own);
  // A robot may put a word of its own before the notice's subject.
  const isOwnSubject = !subject.toLowerCase().includes(list.address);
  const inSubject = isOwnSubject ? decisionIn(list, [subject.replace(REPLY_PREFIX, "")]) : undefined;
  if (inText && inSubject && inText.verb !== inSubject.verb) return undefined;
  return inText ?? inSubject;
}

/** The moderator's lines within or after the quotation. */
function belowQuote({ list, code, heldText }: Asked, lines: readonly string[]): readonly string[] {
  const first = lines.findIndex((line) => QUOTED.test(line));
  const isMarked = first >= 0 && !lines.slice(0, first).some((line) => line.toLowerCase().includes(code));
  // An introduction has a few lines at most. Further down, the mark is the held post's own.
  if (isMarked && lines.slice(0, first).filter(Boolean).length <= 3) {
    const last = lines.findLastIndex((line) => QUOTED.test(line));
    const isOverflow = (at: number): boolean => {
      const [before = "", line = ""] = [lines[at - 1], lines[at]];
      return at < last && QUOTED.test(before) && `${before} ${line.split(" ", 1)[0]}`.length > NARROWEST_WRAP;
    };
    const start = lines.findIndex((line, at) => at > first && line !== "" && !QUOTED.test(line) && !isOverflow(at));
    const rest = start < 0 ? [] : lines.slice(start);
    const end = rest.findIndex((line) => QUOTED.test(line));
    return end < 0 ? rest : rest.slice(0, end);
  }
  // Without marks, what follows the notice may be the post.
  const end = lines.findLastIndex((line) => line.toLowerCase().includes(code));
  const couldBeThePost = (heldText.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).some((word) => verbOf(list, word));
  return end < 0 || couldBeThePost ? [] : lines.slice(end + 1);
}

function verbOf(list: List, word: string): Decision["verb"] | undefined {
  const named = commandNamed(list, word);
  if (named === "approve" || APPROVE.test(word)) return "approve";
  return named === "reject" || REJECT.test(word) || REJECTED.test(word) ? "reject" : undefined;
}

function decisionIn(list: List, [first = "", ...more]: readonly string[]): Decision | undefined {
  const [, written = "", rest = ""] = FIRST_WORD.exec(first) ?? [];
  const word = written.toLowerCase();
  const verb = verbOf(list, word);
  if (verb === "approve") return COURTESY.test(rest.slice(0, NARROWEST_WRAP)) ? { verb, reason: "" } : undefined;
  const isQuestion = /^[^:]*\?$/.test(rest);
  if (!verb || isQuestion || (REJECTED.test(word) && !/^ ?(:|[.!]?$)/.test(rest))) return undefined;
  const lines = [rest.replace(/^[\s:;,.!–—-]+/, ""), ...more].map((line) => printable(line, MAX_LINE));
  return { verb, reason: lines.join("\n").trim().slice(0, MAX_REASON) };
}
