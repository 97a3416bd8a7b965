// Tells newsletters, adverts and notices from letters by a lesson's hashes, as stored lessons hold nothing else.
import type { Words } from "./tokenizer.js";
import { WordList } from "./word-list.js";

function traitOf(label: string, text: string): number {
  const list = new WordList();
  list.addWhole(label, text);
  return list.finish().hashes[0] as number;
}

const UNSUBSCRIBE = traitOf("field", "list-unsubscribe");
const LIST_POST = traitOf("field", "list-post");
const IN_REPLY_TO = traitOf("field", "in-reply-to");
const TABLE = traitOf("html", "table");
const IMAGE = traitOf("html", "img");

/** Whether it is made as bulk mail is, wanted or not. */
export function looksBulk({ hashes, formsStart }: Words): boolean {
  let [isBulk, isConversation] = [false, false];
  for (let index = 0; index < formsStart; index++) {
    const trait = hashes[index];
    isBulk ||= trait === UNSUBSCRIBE || trait === TABLE || trait === IMAGE;
    isConversation ||= trait === LIST_POST || trait === IN_REPLY_TO;
  }
  return isBulk && !isConversation;
}
