import { sealMessage } from "mailauth/lib/arc/index.js";
import { type Draft, draftOf, piecesOf, prepend, rawValue } from "../../mail/edit.js";
import type { HeaderField } from "../../mail/types.js";
import type { ArcResult } from "../results.js";
import type { SigningSettings } from "./settings.js";

/** Not List-Unsubscribe, so that one seal serves the copies of all members. */
const SEALED_FIELDS = "from:to:cc:reply-to:subject:date:message-id:mime-version:content-type:list-id";

export interface Arrival {
  /** Our Authentication-Results field. */
  readonly results: HeaderField;
  /** The chain's state before any edit. */
  readonly chain: ArcResult["status"];
}

/** Adds an ARC set (RFC 8617), unless the domain has no RSA key or the chain is broken or could not be checked. */
export async function withArcSeal(
  draft: Draft,
  { results, chain }: Arrival,
  { keys }: SigningSettings,
  domain: string | undefined,
): Promise<Draft> {
  const key = keys.find((each) => each.domain === domain && each.type === "rsa");
  // A wrapped post is a new message, and starts a chain of its own.
  const cv = draft.fields.some(({ name }) => name.startsWith("arc-")) ? chain : "none";
  if (!key || cv === "fail" || cv === "temperror") return draft;
  const options = { signingDomain: key.domain, selector: key.selector, privateKey: key.pem, headerList: SEALED_FIELDS };
  const seal = await sealMessage(Buffer.concat(piecesOf(draft)), { ...options, cv, authResults: rawValue(results) });
  return prepend(draft, draftOf(seal).fields);
}
