import { encodePhrase, field } from "../mail/compose.js";
import { type Draft, prepend, without } from "../mail/edit.js";
import type { HeaderField } from "../mail/types.js";
import type { List } from "./list.js";

/** X-Loop fields pile up, so two lists that feed each other stop after one round. */
export function listFields(list: List): HeaderField[] {
  const toOwner = (subject: string): string => `<${mailto(list.owner)}?subject=${encodeURIComponent(subject)}>`;
  return [
    field("List-Id", `${list.description ? `${encodePhrase(list.description)} ` : ""}<${list.id}>`),
    field("List-Post", `<${mailto(list.address)}>`),
    field("List-Help", toOwner(`help ${list.name}`)),
    field("List-Subscribe", toOwner(`subscribe ${list.name}`)),
    field("List-Unsubscribe", toOwner(`unsubscribe ${list.name}`)),
    field("List-Owner", `<${mailto(list.owner)}>`),
    field("Precedence", "list"),
    field("X-Loop", list.address),
  ];
}

/** Another list's fields give way to ours (RFC 2369, section 4): members must not be unsubscribed from that one. */
export function withListFields(post: Draft, list: List): Draft {
  const hasPrecedence = post.fields.some(({ name }) => name === "precedence");
  const ours = listFields(list).filter(({ name }) => name !== "precedence" || !hasPrecedence);
  return prepend(
    without(post, ({ name }) => name.startsWith("list-")),
    ours,
  );
}

function mailto(address: string): string {
  return `mailto:${encodeURIComponent(address).replace("%40", "@")}`;
}
