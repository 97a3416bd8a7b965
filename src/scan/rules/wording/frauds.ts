// Schemes whose wording hardly occurs in honest mail, so that it can make a message junk by itself.
import { bodies, type Scheme } from "./scheme.js";

const LETTER = { approach: 1, answer: 1, greeting: 1, piety: 1, particulars: 2, reporting: -2 };

export const FRAUDS: readonly Scheme[] = [
  {
    name: "FRAUD_ADVANCE_FEE",
    score: 6.8,
    description:
      "The text reads like an advance-fee scam: it offers a share of an inheritance, an unpaid fund or an investment.",
    facets: {
      ...LETTER,
      ...{ heir: 3, unpaidFund: 3, proposal: 2, fortune: 2, estate: 2, investor: 2, fee: 2 },
      ...{ sideChannel: 1, nudge: 1, banker: 1, foreigner: 2, brotherhood: 3 },
      ...{ millions: 1, official: 1, share: 1, secrecy: 1, safety: 1 },
    },
    vocabulary: "fortuneWords",
    examples: bodies(
      "My late client left the sum of $9,500,000. I will present you as his next of kin.",
      "The council will spend $9 million on the bridge.",
    ),
  },
  {
    name: "FRAUD_OPENER",
    score: 4.8,
    description: "The text reads like the opening of a scam: a short note that hints at a proposal, to get a reply.",
    facets: {
      ...{ proposal: 2, vagueMatter: 1, befriend: 2, addressCheck: 1, shopProbe: 2 },
      ...{ nudge: 1, answer: 1, approach: 1, greeting: 1, sideChannel: 1, secrecy: 1, piety: 1, reporting: -2 },
    },
    requires: [["proposal", "vagueMatter", "befriend", "addressCheck", "shopProbe"]],
    traits: { brief: 1, notBrief: -3 },
    fullPoints: 5,
    examples: bodies("I have a proposal for you. Reply for more details.", "Did you get my last mail about Friday?"),
  },
  {
    name: "FRAUD_DONATION",
    score: 6.8,
    description:
      "The text reads like a donation scam: someone who is dying or has won money wants to give a fortune away.",
    facets: {
      ...LETTER,
      ...{ gift: 3, deathbed: 2, windfall: 2, particulars: 1, charity: 1, fortune: 1, millions: 1, sideChannel: 1 },
      insiders: -2,
    },
    vocabulary: "giftWords",
    examples: bodies("You have a donation of $2,000,000. Reply me for more details.", "Thank you for your donation."),
  },
  {
    name: "FRAUD_LOTTERY",
    score: 6.8,
    description: "The text reads like a lottery scam: it says that the recipient has won a draw.",
    facets: {
      ...{ drawnAddress: 3, lottery: 2, winner: 1, ticket: 1, fortune: 1, millions: 1, official: 1 },
      ...{ particulars: 1, congratulation: 1, greeting: 1, reporting: -2 },
    },
    examples: bodies("Your email address has won in our lottery program.", "We won the quiz on Friday."),
  },
  {
    name: "FRAUD_EXTORTION",
    score: 7.5,
    description: "The text reads like blackmail: the sender claims to have hacked the recipient, and demands money.",
    facets: { breakIn: 2, exposure: 2, ransom: 2, silence: 2, recording: 1, shame: 1, countdown: 1, reporting: -3 },
    vocabulary: "ransomWords",
    examples: bodies(
      "I hacked your device and recorded you. Send $900 in bitcoin. You have 48 hours.",
      "I recorded you at the concert.",
    ),
  },
  {
    name: "FRAUD_CALLBACK",
    score: 6.5,
    description: "The text reads like a fake bill: it reports a charge, and gives a phone number to call to cancel it.",
    facets: {
      ...{ callBack: 2, dispute: 2, phoneNumber: 1, supportBrand: 1, charge: 1 },
      ...{ deadline: 1, greeting: 1, reporting: -2 },
    },
    requires: [
      ["callBack", "dispute", "supportBrand"],
      ["callBack", "phoneNumber"],
    ],
    vocabulary: "chargeWords",
    examples: bodies(
      "Your Geek Squad plan has been renewed. To cancel, call +1 808 555 0142.",
      "Your plan has been renewed. You can cancel in the settings.",
    ),
  },
  {
    name: "FRAUD_ERRAND",
    score: 6.5,
    description:
      "The text reads like a scam in a colleague's or friend's name: it asks for gift cards or a change of bank details.",
    facets: { cardCodes: 4, giftCards: 3, favour: 1, unreachable: 1, reporting: -2 },
    examples: bodies(
      "Are you available? I am in a meeting. I need you to buy five Apple gift cards.",
      "Are you available on Friday?",
    ),
  },
  {
    name: "FRAUD_JOB",
    score: 6.5,
    description:
      "The text reads like a job scam: it offers good pay for easy work, or for passing on money or parcels.",
    facets: {
      mule: 3,
      sideJob: 2,
      answer: 1,
      jobOffer: 1,
      jobTerms: 1,
      earnings: 2,
      effortless: 1,
      particulars: 1,
      reporting: -2,
    },
    examples: bodies(
      "Part time job: receive payments from our customers, 2 hours a day.",
      "We have a remote position for a kernel developer.",
    ),
  },
  {
    name: "FRAUD_INVESTMENT",
    score: 6.5,
    description:
      "The text reads like an investment scam: it promises big profits from trading, cryptocurrency or a system.",
    facets: {
      ...{ sureProfit: 3, earnings: 2, freedom: 2, trading: 1, effortless: 1 },
      ...{ hurry: 1, promise: 1, superlative: 1, reporting: -2 },
    },
    vocabulary: "richesWords",
    examples: bodies("Earn $900 a day with our trading robot. Guaranteed profit!", "The fund lost 3% last month."),
  },
  {
    name: "FRAUD_STOCK_TIP",
    score: 5,
    description: "The text reads like a stock scam: it urges the reader to buy a small company's shares.",
    facets: { pump: 2, stock: 2, priceTarget: 1, hurry: 1, reporting: -2 },
    examples: bodies("This penny stock is about to explode. Strong buy!", "Shares closed lower on Monday."),
  },
  {
    name: "FRAUD_LOAN",
    score: 6.5,
    description: "The text offers easy loans, debt relief or insurance, in words that are typical of spam.",
    facets: {
      ...{ loanShark: 3, easyCredit: 2, loan: 2, projectFunding: 2, savings: 1, loanTerms: 1, broker: 1 },
      ...{ particulars: 1, answer: 1, interestAsk: 1, greeting: 1, hurry: 1, solicited: -2, reporting: -2 },
    },
    vocabulary: "loanWords",
    traits: { manyLinks: -1 },
    examples: bodies("Do you need an urgent loan? No credit check.", "Your library loan ends on Friday."),
  },
];
