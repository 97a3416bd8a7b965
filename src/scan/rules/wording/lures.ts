// Phishing that copies genuine notices. The wording scores little by itself, and more beside a suspect sender or link.
import { bodies, type Scheme } from "./scheme.js";

const PRESSURE = { deadline: 1, greeting: 1, clickDemand: 1, reassurance: -1 };

export const LURES: readonly Scheme[] = [
  {
    name: "LURE_ACCOUNT",
    score: 3.6,
    description:
      "The text says that an account has a problem, and that the recipient must confirm something. Phishing often does.",
    facets: { ...PRESSURE, secretsAsked: 3, ultimatum: 3, accountTrouble: 2, threat: 2, verifyDemand: 2, signUp: -2 },
    vocabulary: "accountWords",
    examples: bodies(
      "Your account has been suspended. Verify your identity within 24 hours.",
      "Your account is ready.",
    ),
  },
  {
    name: "LURE_MAILBOX",
    score: 5.8,
    fullPoints: 8,
    description:
      "The text says that the recipient's mailbox is full, is expiring or is holding mail back. Phishing often does.",
    facets: {
      ...PRESSURE,
      mailboxFix: 3,
      mailboxTrouble: 2,
      heldMail: 2,
      mailAdmin: 1,
      threat: 1,
      verifyDemand: 1,
      accountTrouble: 1,
      secretsAsked: 2,
      signUp: -2,
    },
    vocabulary: "mailboxWords",
    traits: { manyLinks: -2 },
    examples: bodies("Your password expires today. Keep the same password.", "I have tidied my mailbox."),
  },
  {
    name: "LURE_DOCUMENT",
    score: 3,
    description: "The text says that a document, fax or voice message is waiting to be opened. Phishing often does.",
    facets: { ...PRESSURE, sharedFile: 2, openFile: 2, secretsAsked: 1, paperwork: 1 },
    examples: bodies("You have received a secure document. View document here.", "The minutes are in the wiki."),
  },
  {
    name: "LURE_PARCEL",
    score: 3.6,
    description:
      "The text says that a parcel is held until a fee is paid or an address is confirmed. Phishing often does.",
    facets: { ...PRESSURE, parcelTrouble: 2, smallFee: 2, parcelFix: 2 },
    examples: bodies("Your parcel is on hold. Pay the customs fee.", "Your parcel arrives on Tuesday."),
  },
  {
    name: "LURE_AUTHORITY",
    score: 3.6,
    description: "The text announces a refund, a fine, a summons or expiring reward points. Phishing often does.",
    facets: { ...PRESSURE, refund: 2, summons: 2, points: 2, prize: 1, smallFee: 1, verifyDemand: 1, openFile: 1 },
    examples: bodies("You are eligible for a tax refund. Click here to confirm.", "We have refunded your order."),
  },
  {
    name: "LURE_WALLET",
    score: 4.2,
    description:
      "The text asks the recipient to verify a cryptocurrency wallet or to claim tokens. Phishing often does.",
    facets: { ...PRESSURE, wallet: 3, coins: 1, secretsAsked: 1, threat: 1, verifyDemand: 1, claim: 1 },
    examples: bodies("Verify your wallet within 48 hours.", "I left my wallet at your place."),
  },
  {
    name: "LURE_PAPERWORK",
    score: 3,
    description:
      "The text urges the recipient to look at an order, an invoice or a proof of payment. Mail with malware often does.",
    facets: { tradeLure: 3, paperwork: 2, paperworkUrge: 1, greeting: 1, openFile: 1, deadline: 1 },
    examples: bodies("Kindly find the swift copy attached.", "I paid the plumber yesterday."),
  },
  {
    name: "LURE_ENQUIRY",
    score: 5.4,
    fullPoints: 7,
    description:
      "The text reads like a fake sales enquiry: a supposed buyer asks in vague terms for prices or a tender.",
    facets: {
      ...{ vagueGoods: 2, tender: 3, askCatalog: 1, tradeTerms: 1, buyerRole: 1, bigBuyer: 1, partnership: 1 },
      ...{ greeting: 1, answer: 1, sideChannel: 1, paperworkUrge: 1, solicited: -2, reporting: -2 },
    },
    requires: [
      ["vagueGoods", "tender", "askCatalog"],
      ["tender", "tradeTerms", "buyerRole", "bigBuyer", "partnership", "paperworkUrge", "enquiryWords"],
    ],
    vocabulary: "enquiryWords",
    traits: { manyLinks: -2 },
    examples: bodies(
      "We are interested in your products. Send us your catalog with FOB prices.",
      "I am interested in your products. Could you send me a catalogue?",
    ),
  },
  {
    name: "LURE_PRIZE",
    score: 5.8,
    fullPoints: 7,
    description: "The text says that the recipient has been chosen for a prize or a reward. Phishing often does.",
    facets: {
      ...{ prizeCatch: 3, chosen: 2, claim: 2, allotted: 2, prize: 1, noCharge: 1, eligible: 1, thankYouGift: 1 },
      ...{ survey: 1, congratulation: 1, hurry: 1, withPurchase: -2, reporting: -2 },
    },
    traits: { manyLinks: -1 },
    examples: bodies("Congratulations! You have been selected. Claim your reward.", "Congratulations on the new job!"),
  },
];
