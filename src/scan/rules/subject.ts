import type { Message } from "../../mail/types.js";
import type { Rule } from "../engine/rule.js";
import { claimsList, claimsThread, hasQuotation } from "./conversation.js";
import { subjects } from "./examples.js";
import { authorOf, fieldOf, isDiscussionList, isThreaded, recipientsOf } from "./facts.js";
import { isFreemail } from "./known/freemail.js";
import { isFromOwnDomain } from "./sender-facts.js";
import { isAllCaps, looksRandom } from "./text-shape.js";

const group = "headers";

/** A reply's subject was chosen by someone else. */
const ownSubject = (message: Message): string => (isThreaded(message) ? "" : fieldOf(message, "subject"));

export const subjectRules: Rule[] = [
  {
    name: "SUBJ_ALL_CAPS",
    group,
    score: 1.5,
    description: "The subject is in capitals.",
    check: ({ message }) => isAllCaps(ownSubject(message).replace(/^(?:re: ?|\[[^\]]*\] ?)+/i, "")),
    examples: subjects(["PLEASE GET BACK TO ME"], ["RFC 9110", "NASA and ESA sign"]),
  },
  {
    name: "SUBJECT_EXCITED",
    group,
    score: 1.2,
    description:
      "The subject contains !!, $$ or ???, and the sender is not proved to write from a domain of their own.",
    check(mail) {
      const subject = ownSubject(mail.message);
      return /! ?!|\$\$|\?\?\?/.test(subject) && !isFromOwnDomain(mail) && subject;
    },
    examples: subjects(["Open now!!!", "Earn $$$"], ["Lunch?", "🎁 Sale! Ends today! 🎁"]),
  },
  {
    name: "SUBJECT_RANDOM_TAIL",
    group,
    score: 2.2,
    description:
      "The subject ends in random letters, or in a code after many spaces, which spammers add to make each copy different.",
    check({ message }) {
      const subject = ownSubject(message);
      const tail = subject.slice(subject.lastIndexOf(" ") + 1);
      if (subject.endsWith(`      ${tail}`) && /\S {10}/.test(subject)) return tail;
      return (
        /^[a-z]{6,}$/i.test(tail) && looksRandom(tail) && !isDiscussionList(message) && { evidence: tail, weight: 0.6 }
      );
    },
    examples: subjects(
      ["Our offer               4711", "Our offer xkqzvb"],
      ["Build failed at 3fa9c1e", "New strengths"],
    ),
  },
  {
    name: "SUBJECT_HAS_RCPT",
    group,
    score: 1.8,
    description: "The subject contains the recipient's mail address, or a part of it such as the domain.",
    check(mail) {
      const written = ownSubject(mail.message);
      const subject = written.toLowerCase();
      return recipientsOf(mail).flatMap(({ address, localPart, site }) => {
        if (site === authorOf(mail.message).site) return [];
        if (subject.includes(address)) return { evidence: address };
        if (site.includes(".") && !isFreemail(site) && subject.includes(site)) return { evidence: site, weight: 0.6 };
        const greets = written.startsWith(`${localPart},`) || written.endsWith(`, ${localPart}`);
        return greets ? { evidence: localPart, weight: 0.5 } : [];
      });
    },
    examples: subjects(["Notice for kim@example.org", "example.org: storage report"], ["Photos for Kim"]),
  },
  {
    name: "FAKE_REPLY",
    group,
    score: 1.3,
    description: 'The subject begins with "Re:", but the message neither refers to an earlier one nor quotes one.',
    check: ({ message }) =>
      /^re(?:\[\d+\])? ?:/i.test(fieldOf(message, "subject")) &&
      !claimsThread(message) &&
      !claimsList(message) &&
      !hasQuotation(message),
    examples: {
      hits: [{ headers: { Subject: "Re: your order" } }],
      misses: [{ headers: { Subject: "Re: Saturday", "In-Reply-To": "<1@example.org>" } }],
    },
  },
];
