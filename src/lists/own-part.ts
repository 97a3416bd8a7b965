import type { Part } from "../mail/types.js";

const ATTACHED_TYPE = /^(message\/(rfc822|global)|text\/rfc822-headers|message\/global-headers)$/;

/** Whether the message's author wrote this part: it is not inside a message that is returned or forwarded. */
export function isOwn({ parent }: Part): boolean {
  return parent === undefined || (!ATTACHED_TYPE.test(parent.type) && isOwn(parent));
}
