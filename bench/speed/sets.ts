// The two sets of real mail: what is learned, what warms a filter up, and what is timed. No timed message is sent twice.
import { halvesOf, messagesIn, publicCorpus } from "../accuracy/sets.js";
import { inbound, readMessage } from "./mail.js";
import { signedAnew } from "./signatures.js";

const WARM_UP = 1000;
/** Keeps the clients and senders of one set apart from those of the other. */
const FIRST_RECENT_NUMBER = 10_000;

function asDeliveries(texts, first) {
  return texts.map((text, index) => inbound(text, first + index));
}

export function corpusSet() {
  const [train, test] = halvesOf(publicCorpus(), "");
  const texts = test.map(({ path }) => readMessage(path));
  return { title: "the public corpus", train, mail: asDeliveries(texts, 0), warmUp: WARM_UP };
}

/** `folder` holds spam/ and wanted/. There is too little of it to spare any, so the warm-up is the half that was learned. */
export async function recentSet(folder) {
  const [train, test] = halvesOf(
    [...messagesIn([`${folder}/spam`], true), ...messagesIn([`${folder}/wanted`], false)],
    "",
  );
  const signed = (messages) => Promise.all(messages.map(({ path }) => signedAnew(readMessage(path))));
  const [learned, timed] = [await signed(train), await signed(test)];
  const warmUp = Array.from({ length: WARM_UP }, (_, index) => learned[index % learned.length]);
  return {
    title: "recent mail",
    train,
    mail: asDeliveries([...warmUp, ...timed], FIRST_RECENT_NUMBER),
    warmUp: WARM_UP,
  };
}
