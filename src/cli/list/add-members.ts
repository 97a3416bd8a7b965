import type { ListAdmin } from "../../lists/admin.js";
import type { NewMember } from "../../lists/members/members.js";
import { consoleLog } from "../../util/log.js";

/** Writes that are made together share a transaction. */
const BATCH = 200;

/** Gives a sentence that says how many were new. */
export async function addAll(
  admin: ListAdmin,
  list: string,
  members: readonly NewMember[],
  notify = false,
): Promise<string> {
  let added = 0;
  for (let start = 0; start < members.length; start += BATCH) {
    const batch = members.slice(start, start + BATCH).map((member) => admin.add(list, member, { notify }));
    added += (await Promise.all(batch)).filter(Boolean).length;
  }
  const known = members.length - added;
  return `Added ${added} to ${admin.managed(list).address}${known > 0 ? `; ${known} had joined before` : ""}.`;
}

/** Says how many were new, and warns of our own lists that would not pass the posts on. */
export async function addMembers(
  admin: ListAdmin,
  list: string,
  members: readonly NewMember[],
  { notify }: { notify?: boolean },
): Promise<void> {
  console.log(await addAll(admin, list, members, notify));
  for (const member of members) {
    const warning = await admin.nestingWarning(list, member);
    if (warning) consoleLog.warn(warning);
  }
}
