import { shellWord } from "../util/shell-word.js";

/** An allow entry that would have applied, had SPF or DKIM proved who sent the mail. */
export interface PassedOver {
  readonly entry: string;
  /** The narrowest entry that lets this sender in, once it is added without the need for proof. */
  readonly sender: string;
}

export function explainPassedOver({ entry, sender }: PassedOver): string {
  return `${entry} is allowed, but the entry was passed over, as neither SPF nor DKIM proves who sent this. If the mail is genuine, run: postern allow --unauthenticated ${shellWord(sender)}`;
}
