// Rules on the links in QR codes, which take their reader to a phone, past the checks of the mail program.
import type { Rule } from "../engine/rule.js";
import { MAX_TEXT_READ, shownText } from "./facts.js";
import { isBrandSite } from "./known/brands.js";
import { everyTargetOf, hiddenTargetsOf, placed } from "./link-facts.js";

/** An honest code for a second factor holds a secret, and no link. Tickets and payment slips speak of none of these. */
const LOGIN =
  /\b(?:[2m]fa|(?:two|2|multi)[- ]?(?:factor|step)|authenticator|re-?authenticat|password (?:\w+ ){0,2}expir|mailbox|(?:zwei|multi)-?faktor|zweistufig|postfach|tweestaps|deux (?:facteurs|étapes)|double authentification|multifact|dos (?:pasos|factores)|dois fatores|duas etapas|due (?:fattori|passaggi)|dwuskładnikow|tvåfaktor|tofaktor)|двухфакторн|[二2]段階認証|多要素認証|双重认证|两步验证|邮箱/i;

/** A PNG of a code for https://host.example/, in base64. */
const CODE =
  "iVBORw0KGgoAAAANSUhEUgAAAB0AAAAdAQAAAAB+6FqiAAAAmElEQVR42mP8z8Dwk4mBgYGB4UDEBwkmeb70Ayyf+PwamBg4HjCwMLy7wcLCx62cyPLwwW8Hhv+X6n8wnEwWv8F4VMObgeFa8J4bjM92797D9GKF+AGGS/t5dzAcCTSRYOLx2ubAcEue0YLh/427FgwHsq/eYJLn8jjA9On8EwYmBuY0BiYGua8NTHy/RBlYHv6feokR7gwA3p40slXVuWwAAAAASUVORK5CYII=";
const withCode = (text: string) => ({ html: `<p>${text}</p><img src="data:image/png;base64,${CODE}">` });

export const qrCodeRules: Rule[] = [
  {
    name: "URL_QR_LOGIN",
    group: "links",
    score: 3.5,
    description:
      "The text is about two-factor login or the recipient's mailbox, and a QR code leads to a site that is not the sender's.",
    onlyIf: ({ message }) => hiddenTargetsOf(message).length > 0,
    check({ message }) {
      const coded = everyTargetOf(message).filter(
        ({ hidden, isForeign, domain }) => hidden?.source === "code" && isForeign && !isBrandSite(domain),
      );
      if (coded.length === 0 || !LOGIN.test(`${message.subject}\n${shownText(message)}`.slice(0, MAX_TEXT_READ)))
        return false;
      return coded.map((target) => placed(target, target.host));
    },
    examples: {
      hits: [withCode("Scan this to keep your two-factor login.")],
      misses: [withCode("Have this scanned at the door. Scan it yourself for the seating plan.")],
    },
  },
];
