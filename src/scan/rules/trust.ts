// What our users send makes the answers welcome. These rules are pre-filters, as the others ask what they have proved.

import { claimedAuthor, failIfProofUnknown, isDisowned, isUntested, provenAuthor, siteOf } from "../../auth/author.js";
import { eventIdsIn } from "../../mail/reports.js";
import { correspondenceIn, messageIds, personKey } from "../../state/correspondents.js";
import { keyOf } from "../../state/keys.js";
import type { StateConfig } from "../../state/schema.js";
import type { Store } from "../../store/store.js";
import { memoize } from "../../util/memoize.js";
import type { Mail, Rule } from "../engine/rule.js";
import { claimedList, proofsOf } from "./conversation.js";
import { claimsOurDomain, isSentBy } from "./facts.js";
import { isFreemail } from "./known/freemail.js";

const MAX_REFERENCES = 10;
const MAX_ADDRESSEES = 10;
/** One who has only joined a list has written to one of these. A "+subscribe" is dropped like any tag. */
const LIST_SUFFIXES = ["", "-request", "-join", "-subscribe"];

/** The symbols of a proved correspondent. */
export const KNOWN_SYMBOLS = ["REPLY", "KNOWN_SENDER"];

export function trustRules({ replies }: StateConfig, store: Store): Rule[] {
  if (!replies.enabled) return [];
  const { sent, marks, invitations, correspondents } = correspondenceIn(store);

  async function findAnswered(mail: Mail, ids: readonly string[]) {
    const author = personKey(claimedAuthor(mail) ?? "");
    const isCredible = !isUntested(mail);
    const found = (await sent.getMany(ids.map((id) => keyOf(id)))).flatMap((people, index) =>
      people ? { id: ids[index] as string, wasAddressed: isCredible && people.includes(author) } : [],
    );
    const answered = found.find(({ wasAddressed }) => wasAddressed) ?? found[0];
    if (answered && (answered.wasAddressed || !(await marks.get(keyOf(answered.id)))?.isPublic)) {
      proofsOf(mail.message).reply = true;
    }
    return answered;
  }

  function replyCheck(byAddressee: boolean): Rule["check"] {
    return (mail) => {
      const { headers } = mail.message;
      const ids = [...messageIds(headers, "references"), ...messageIds(headers, "in-reply-to")].slice(-MAX_REFERENCES);
      if (ids.length === 0 || isDisowned(mail)) return false;
      const answered = memoize(mail.variables, sent, () => findAnswered(mail, ids)) as ReturnType<typeof findAnswered>;
      return answered.then((found) => found?.wasAddressed === byAddressee && found.id);
    };
  }

  async function knownSender(mail: Mail, author: string) {
    const proved = (await correspondents.get(personKey(author))) && (provenAuthor(mail) ?? failIfProofUnknown(mail));
    if (proved) proofsOf(mail.message).author = true;
    return proved;
  }

  async function knownList({ message }: Mail, address: string) {
    const keys = LIST_SUFFIXES.map((suffix) => personKey(address.replace("@", `${suffix}@`)));
    if (!(await correspondents.getMany(keys)).some(Boolean)) return false;
    proofsOf(message).list = true;
    return address;
  }

  async function ownPost(mail: Mail, id: string, relays: readonly string[]) {
    const [people, mark] = await Promise.all([sent.get(keyOf(id)), marks.get(keyOf(id))]);
    // Earlier releases did not record the author.
    if (mark && mark.author !== personKey(mail.message.from?.address ?? "")) return false;
    return relays.find((address) => people?.includes(personKey(address)));
  }

  const common = { group: "trust", stage: "prefilter" } as const;
  return [
    {
      ...common,
      name: "REPLY",
      score: -5,
      description: "The message is a reply to mail that one of your users sent to this sender.",
      check: replyCheck(true),
    },
    {
      ...common,
      // Message-IDs of list posts are public, so this proves little.
      name: "REPLY_FROM_OTHER",
      score: -2,
      description:
        "The message is a reply to mail that one of your users sent, but not from a known recipient of that mail.",
      check: replyCheck(false),
    },
    {
      ...common,
      name: "KNOWN_SENDER",
      score: -4,
      description: "One of your users has written to this sender before, and SPF or DKIM proves the sender's domain.",
      check(mail) {
        const author = claimedAuthor(mail);
        return author && !isDisowned(mail) && knownSender(mail, author);
      },
    },
    {
      ...common,
      name: "KNOWN_LIST",
      // Open lists carry spam too.
      score: -0.5,
      description:
        "One of your users has written to this mailing list before, and the message really came from the list's domain.",
      check(mail) {
        const list = claimedList(mail.message);
        return list && !isFreemail(list.site) && isSentBy(mail, list.site) && knownList(mail, list.address);
      },
    },
    {
      ...common,
      name: "OWN_POST",
      score: -2,
      description:
        "This is a message from one of your users, coming back from the mailing list or alias that it was sent to.",
      check(mail) {
        if (!claimsOurDomain(mail)) return false;
        const { headers } = mail.message;
        const [id] = messageIds(headers, "message-id");
        const addressees = [...headers.addresses("to"), ...headers.addresses("cc")].slice(0, MAX_ADDRESSEES);
        const relays = [claimedList(mail.message) ?? [], addressees]
          .flat()
          .map(({ address }) => address.toLowerCase())
          .filter((address) => isSentBy(mail, siteOf(address)));
        return id && relays.length > 0 && ownPost(mail, id, relays);
      },
    },
    {
      ...common,
      name: "INVITATION_ANSWER",
      score: -5,
      description: "The message answers a calendar invitation that one of your users sent.",
      check(mail) {
        const [uid] = eventIdsIn(mail.message, ["REPLY", "COUNTER"]);
        return uid && !isDisowned(mail) && invitations.get(keyOf(uid)).then((isOurs) => isOurs && uid);
      },
    },
  ];
}
