import type { Headers } from "../mail/types.js";
import type { Refusal } from "../smtpd/jobs.js";
import type { List } from "./list.js";

/** Why the list does not take this post, if it does not. It is refused during SMTP, so we send no backscatter. */
export function refusePost(list: List, headers: Headers, sender: string, isOurs: boolean): Refusal | undefined {
  if (hasBeenThrough(list, headers)) {
    return { code: 554, status: "5.4.6", text: `Mail loop: this message has already been through ${list.address}` };
  }
  const authors = headers.addresses("from");
  if (authors.length !== 1) return refusal("A post needs exactly one address in From");
  if (authors[0]?.address.toLowerCase() === list.address) return refusal("A post cannot be From the list itself");
  if (sender === "") return refusal(`${list.address} takes no bounces`);
  const automatic = /^auto-[a-z]+/.exec(headers.get("auto-submitted")?.toLowerCase() ?? "")?.[0];
  // Our own cron jobs may write to a list; an answer from a robot would start a loop.
  if (automatic && !(isOurs && automatic === "auto-generated"))
    return refusal(`${list.address} takes no automatic mail`);
  return undefined;
}

function hasBeenThrough(list: List, headers: Headers): boolean {
  const values = (name: string): string[] => headers.raw(name).map((value) => value.toLowerCase());
  return values("x-loop").includes(list.address) || values("list-id").some((id) => id.includes(`<${list.id}>`));
}

function refusal(text: string): Refusal {
  return { code: 550, status: "5.7.1", text };
}
