import { survivesEdit, tagOf } from "../auth/coverage.js";
import { lookupDmarcPolicy } from "../auth/dmarc.js";
import { isWithin, registeredDomain } from "../mail/domains.js";
import { type Draft, without } from "../mail/edit.js";
import type { HeaderField, Mailbox } from "../mail/types.js";
import type { Resolver } from "../net/dns.js";
import { withListFields } from "./headers.js";
import type { List } from "./list.js";
import { munge, wrap } from "./mitigate.js";

/** More of the author's signatures than this are not looked at. */
const MAX_SIGNATURES = 8;

export interface Post {
  readonly list: List;
  readonly author: Mailbox;
  /** As it came in. */
  readonly original: Draft;
  /** The same without the fields that we cannot let through. */
  readonly cleaned: Draft;
}

export interface Rewritten {
  readonly draft: Draft;
  readonly mitigation: "wrap" | "munge" | "none";
  readonly reason: string | undefined;
}

/** The post as the members get it, not yet signed. */
export async function rewritePost(post: Post, resolver: Resolver): Promise<Rewritten> {
  const { list, author, original, cleaned } = post;
  const plain = withListFields(cleaned, list);
  const signatures = authorSignatures(post);
  const broken = (draft: Draft): boolean =>
    signatures.length > 0 && !signatures.some((signature) => survivesEdit(signature, original.fields, draft.fields));

  if (list.dmarc === "none") {
    const draft = broken(plain) ? withUnsignedListFields(post, plain, signatures) : plain;
    return { draft, mitigation: "none", reason: undefined };
  }
  const reason =
    (await strictPolicy(post, resolver)) ??
    (broken(plain) ? "the list's fields would break the author's signature" : undefined);
  if (!reason) return { draft: plain, mitigation: "none", reason };
  const mitigated = list.dmarc === "wrap" ? wrap(original, list, author) : munge(cleaned, list, author);
  return { draft: withListFields(mitigated, list), mitigation: list.dmarc, reason };
}

async function strictPolicy({ list, author: { domain } }: Post, resolver: Resolver): Promise<string | undefined> {
  if (list.alwaysMitigate.some((strict) => isWithin(domain, strict))) return `${domain} is in always_mitigate`;
  const policy = await lookupDmarcPolicy(domain, resolver);
  if (policy.status === "temperror") return `the policy of ${domain} cannot be looked up`;
  return policy.status === "found" && policy.published !== "none" ? `${domain} has p=${policy.published}` : undefined;
}

function authorSignatures({ original, author }: Post): HeaderField[] {
  const organisation = registeredDomain(author.domain);
  return original.fields
    .filter((field) => field.name === "dkim-signature" && registeredDomain(tagOf(field, "d") ?? "") === organisation)
    .slice(0, MAX_SIGNATURES);
}

/** Some servers sign the absence of list fields. Without mitigation, those are the ones to do without. */
function withUnsignedListFields({ cleaned }: Post, plain: Draft, signatures: readonly HeaderField[]): Draft {
  const signed = new Set(signatures.flatMap((signature) => tagOf(signature, "h")?.split(":") ?? []));
  const had = new Set(cleaned.fields);
  const added = plain.fields.filter((field) => !had.has(field) && !signed.has(field.name));
  const kept = without(cleaned, ({ name }) => name.startsWith("list-") && !signed.has(name));
  return { ...kept, fields: [...added, ...kept.fields] };
}
