// Commands that wait until whoever reads the author's mail has confirmed them.
import type { List } from "../list.js";
import { type ListContext, requestsIn } from "../state/tables.js";
import { idOf, isSame, PART_LENGTH, randomId } from "../state/tokens.js";
import type { Command } from "./parse.js";

export interface Request {
  readonly address: string;
  readonly code: string;
  readonly time: number;
  readonly expires: number;
  readonly commands: readonly Command[];
}

/** An address has one request at each list, and its code starts with that key. */
const keyOf = (code: string): string => code.slice(0, PART_LENGTH);

/** Replaces the address's request. Undefined if the same was asked so lately that it needs no second notice. */
export async function openRequest(
  { store, now }: ListContext,
  list: List,
  address: string,
  commands: readonly Command[],
): Promise<Request | undefined> {
  const time = now().getTime();
  const code = idOf(list.address, address) + randomId();
  const request = { address, code, time, expires: time + list.confirm_time * 1000, commands };
  const wishes = (each: Request): string => JSON.stringify(each.commands.map(({ name: _, ...rest }) => rest));
  let isRepeat = false;
  await requestsIn<Request>(store).update(keyOf(code), (old) => {
    const isRecent = old !== undefined && time < Math.min(old.time + list.notice_interval * 1000, old.expires);
    isRepeat = isRecent && wishes(old) === wishes(request);
    return isRepeat ? undefined : { value: request, ttlSeconds: list.confirm_time };
  });
  return isRepeat ? undefined : request;
}

export async function findRequest({ store, now }: ListContext, code: string): Promise<Request | undefined> {
  const request = await requestsIn<Request>(store).get(keyOf(code));
  return request && isSame(code, request.code) && now().getTime() < request.expires ? request : undefined;
}

export function dropRequest({ store }: ListContext, { code }: Request): Promise<void> {
  return requestsIn<Request>(store).update(keyOf(code), (old) => (old?.code === code ? null : undefined));
}
