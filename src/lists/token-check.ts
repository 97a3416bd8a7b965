import type { Target } from "./addresses.js";
import { findRequest } from "./commands/requests.js";
import { findHeld, moderationCode } from "./state/held.js";
import type { ListContext } from "./state/tables.js";
import { isSame, PART_LENGTH, readReturnPath, secretOf, verified } from "./state/tokens.js";

/** Whether an address such as dev+confirm-CODE@ holds a valid token. Undefined if it claims to hold none. */
export async function hasValidToken(context: ListContext, target: Target): Promise<boolean | undefined> {
  const { list, purpose, argument } = target;
  if (purpose === "bounces") {
    return readReturnPath(await secretOf(context.store), list, argument, context.now()) !== undefined;
  }
  if (argument === "") return undefined;
  if (purpose === "unsubscribe") return verified(await secretOf(context.store), "leave", list, argument) !== undefined;
  if (purpose === "confirm") return (await findRequest(context, argument)) !== undefined;
  return purpose === "approve" || purpose === "reject" ? isModerationCode(context, argument) : undefined;
}

export async function isModerationCode(context: ListContext, code: string): Promise<boolean> {
  const id = code.slice(0, PART_LENGTH);
  const found = await findHeld(context, id);
  return found !== undefined && isSame(code, await moderationCode(context, found.list, id, found.held));
}
