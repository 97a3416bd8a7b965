// Rules on the To and Cc fields.
import type { Rule } from "../engine/rule.js";
import { addressOf, authorOf, fieldOf, isConversation, isDiscussionList, isThreaded, perMessage } from "./facts.js";

const group = "headers";
const MAX_ADDRESSEES_READ = 50;
const FEWEST_HARVESTED = 5;

const addresseesOf = perMessage(({ headers }) =>
  [...headers.addresses("to"), ...headers.addresses("cc")].slice(0, MAX_ADDRESSEES_READ),
);

export const addressingRules: Rule[] = [
  {
    name: "MISSING_TO",
    group,
    score: 1.5,
    description: "The message names no recipient: it has neither a To nor a Cc field.",
    check: ({ message }) => !fieldOf(message, "to") && !fieldOf(message, "cc") && !isDiscussionList(message),
    examples: { hits: [{ headers: { To: null } }], misses: [{ headers: { To: null, Cc: "kim@example.org" } }] },
  },
  {
    name: "R_UNDISC_RCPT",
    group,
    score: 1.8,
    description: 'The To field hides who the message was sent to, as with "undisclosed recipients".',
    check({ message }) {
      const to = fieldOf(message, "to");
      const isHidden = /undisclosed|^"?recipients?\b/i.test(to) || !addresseesOf(message).some(({ domain }) => domain);
      return isHidden && /[:<@ ]/.test(to) && !isConversation(message) && to;
    },
    examples: {
      hits: [{ headers: { To: "undisclosed-recipients:;" } }, { headers: { To: "Recipients <sam@example.net>" } }],
      misses: [{ headers: { To: "root" } }],
    },
  },
  {
    name: "TO_EQ_FROM",
    group,
    score: 1.3,
    description: "The only recipient in To or Cc is the sender's own address, so the real recipients are hidden.",
    check({ message }) {
      const [first, second] = addresseesOf(message);
      const { address } = authorOf(message);
      return !second && first?.address.toLowerCase() === address && !isDiscussionList(message) && address;
    },
    examples: {
      hits: [{ headers: { To: "sam@example.net" } }],
      misses: [{ headers: { To: "sam@example.net, kim@example.org" } }],
    },
  },
  {
    name: "TO_HARVESTED",
    group,
    score: 2,
    description:
      "The message goes to five or more addresses without names. It scores more if they begin with the same letters, as in a bought address list.",
    check({ message }) {
      const nameless = addresseesOf(message).filter(({ name, address }) => name === "" || name === address);
      if (nameless.length < FEWEST_HARVESTED || isThreaded(message)) return false;
      const initials = new Set(nameless.map(({ address }) => address.charAt(0).toLowerCase()));
      return { evidence: `${nameless.length} addresses`, weight: initials.size <= nameless.length / 3 ? 1 : 0.4 };
    },
    examples: {
      hits: [{ headers: { To: ["kai", "kat", "ken", "kim", "kit"].map((name) => `${name}@example.org`).join(", ") } }],
      misses: [{ headers: { To: "kim@example.org, kit@example.org" } }],
    },
  },
  {
    name: "TO_NAME_FROM_ADDRESS",
    group,
    score: 0.6,
    description: "The recipient's name in To is just the part of their address before the @.",
    check({ message }) {
      const [first, second] = addresseesOf(message);
      return (
        first && !second && !isConversation(message) && first.name === addressOf(first.address).localPart && first.name
      );
    },
    examples: {
      hits: [{ headers: { To: "k.lund <k.lund@example.org>" } }],
      misses: [{ headers: { To: "Kim <kim@example.org>" } }],
    },
  },
];
