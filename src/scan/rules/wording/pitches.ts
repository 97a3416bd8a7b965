// Sales pitches: the goods and services that spam advertises.
import { bodies, type Scheme } from "./scheme.js";

const SELLING = { hurry: 1, promise: 1, reporting: -2 };

/** The moves of any cold letter, whatever it sells. An answer to an enquiry, an enquiry or a newsletter is none. */
const COLD = {
  ...{ coldOptOut: 2, coldApproach: 2, callAsk: 2, coldOpening: 1, nudge: 1, greeting: 1, messenger: 1 },
  ...{ weOffer: 1, benefit: 1, credentials: 1, salesTalk: 1, yourBusiness: 1, painQuestion: 1 },
  ...{ offerToSend: 1, interestAsk: 1, partnership: 1 },
  ...{ solicited: -4, buying: -4, notSelling: -5, newsletter: -1, reporting: -2 },
};
const LETTER_FORM = { manyLinks: -3 };

export const PITCHES: readonly Scheme[] = [
  {
    name: "PITCH_PILLS",
    score: 6.5,
    description: "The text advertises prescription drugs or potency pills.",
    facets: {
      ...SELLING,
      ...{ enlargement: 3, potencyDrug: 2, pharmacy: 2, noPrescription: 2, potency: 2, otherDrug: 1, bargain: 1 },
    },
    examples: bodies("Viagra from our online pharmacy, no prescription.", "The pharmacy closes at six."),
  },
  {
    name: "PITCH_MIRACLE",
    score: 6.5,
    description: "The text advertises a miracle cure, a slimming aid or a wonder gadget.",
    facets: { ...SELLING, miracle: 3, ailment: 2, remedy: 2, slimming: 2, gadget: 2, endorsement: 1, superlative: 1 },
    vocabulary: "cureWords",
    examples: bodies("Doctors are stunned: keto gummies melt belly fat.", "The doctor says that my knee is better."),
  },
  {
    name: "PITCH_DATING",
    score: 6.5,
    description: "The text advertises dating, sex or pornography.",
    facets: { hookup: 3, dating: 2, porn: 2, obscenity: 2, flirt: 2, nearby: 1, adultAccess: 1, reporting: -2 },
    examples: bodies("Lonely women in your area want to meet you.", "It was lovely to meet you."),
  },
  {
    name: "PITCH_CASINO",
    score: 5.5,
    description: "The text advertises gambling, such as a casino bonus.",
    facets: { ...SELLING, casinoBonus: 3, casino: 2, winBig: 1, claim: 1 },
    examples: bodies("200 free spins at our online casino!", "The concert is in the old casino."),
  },
  {
    name: "PITCH_COUNTERFEIT",
    score: 5.5,
    description: "The text advertises fake luxury goods or pirated software.",
    facets: { replica: 3, cheapSoftware: 2, luxuryGoods: 2, luxury: 1, software: 1, listPrice: 1, bargain: 1 },
    examples: bodies("Rolex replica watches at the lowest prices.", "The database replica lags behind."),
  },
  {
    name: "PITCH_FALSE_PAPERS",
    score: 6.5,
    description: "The text advertises degrees without study, or false tax invoices.",
    facets: { noStudy: 3, falseInvoices: 3, degree: 1, noRefusal: 2, invoiceKinds: 2, messenger: 1, buying: -3 },
    examples: bodies("Get a diploma in 14 days. Nobody is turned down.", "She has a university degree."),
  },
  {
    name: "PITCH_WEB_SERVICES",
    score: 6.5,
    description: "The text reads like an unrequested offer of search rankings, web design or outsourced work.",
    facets: { ...COLD, webServices: 2, siteFault: 2, domainScare: 3, coldSales: 2, siteRemark: 1, webWords: 1 },
    requires: [["webServices", "siteFault", "domainScare"]],
    vocabulary: "tradeWords",
    traits: LETTER_FORM,
    examples: bodies(
      "I checked your website. We can put it on the first page of Google. May I send a quote?",
      "The website is down again.",
    ),
  },
  {
    name: "PITCH_CONTACT_LISTS",
    score: 6.5,
    description: "The text offers address lists or mass mailing for sale.",
    facets: { ...COLD, contactLists: 3, listFields: 1, listPricing: 2 },
    requires: [["contactLists", "listPricing"]],
    vocabulary: "tradeWords",
    traits: LETTER_FORM,
    examples: bodies("Are you interested in acquiring the attendee list?", "Here is the list of attendees."),
  },
  {
    name: "PITCH_SUPPLIER",
    score: 6.5,
    description: "The text reads like an unrequested offer from a factory, a trader or a freight company.",
    facets: { ...COLD, supplier: 2, supplierTerms: 2, factoryWork: 1, tradeTerms: 1 },
    requires: [["supplier", "supplierTerms", "factoryWork"]],
    vocabulary: "tradeWords",
    traits: LETTER_FORM,
    examples: bodies(
      "We are a leading manufacturer of valves in China. Low MOQ, factory price.",
      "The manufacturer sent a new valve.",
    ),
  },
  {
    name: "PITCH_COURSE",
    score: 6.5,
    fullPoints: 7,
    description: "The text advertises a paid course, or solicits entries for a journal or an award.",
    facets: {
      ...{ course: 2, journal: 2, touting: 2, courseTerms: 1, journalTerms: 1, enrol: 1 },
      ...{ coldOptOut: 2, offerToSend: 1, messenger: 1, greeting: 1, insiders: -3, solicited: -3, reporting: -2 },
    },
    vocabulary: "courseWords",
    requires: [["course", "journal", "touting"]],
    examples: bodies(
      "Who should attend: managers. Course fee: $900, with a group discount. Register now.",
      "The pottery course starts on Monday.",
    ),
  },
  {
    name: "PITCH_COLD_LETTER",
    score: 6.5,
    fullPoints: 7,
    description: "The text reads like a cold sales letter: it presents a company, and asks for a call or a reply.",
    facets: { ...COLD, coldSales: 2, coldGoods: 2, siteRemark: 1 },
    requires: [
      ["weOffer", "benefit", "coldSales", "coldGoods", "painQuestion", "salesTalk"],
      ["callAsk", "interestAsk", "offerToSend", "coldOptOut", "coldApproach", "partnership", "coldGoods", "tradeWords"],
    ],
    vocabulary: "tradeWords",
    traits: LETTER_FORM,
    examples: bodies(
      "We help firms to reduce their costs. Would you be open to a short call?",
      "Thank you for your enquiry. We offer two sizes. Shall we schedule a call?",
    ),
  },
  {
    name: "PITCH_UNSOLICITED",
    score: 4,
    description: 'The text uses the stock phrases of unrequested advertising, such as "this is not spam" or "act now".',
    facets: {
      ...{ notSpam: 3, howWeGotYou: 2, coldOptOut: 1, removal: 2, advertisement: 2 },
      ...{ greeting: 1, hurry: 1, superlative: 1, forFree: 1, promise: 1, clickHere: 1 },
    },
    vocabulary: "salesWords",
    examples: bodies("Act now! This is not spam.", "Order now. You can unsubscribe at any time."),
  },
];
