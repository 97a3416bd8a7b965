import type { Signer } from "../auth/signing/signer.js";
import { createLists } from "./list.js";
import type { ListsConfig } from "./schema.js";

/** What is valid but will not do what it seems to. */
export function listWarnings(
  config: ListsConfig,
  signer: Signer,
  originOf: (path: readonly PropertyKey[]) => string | undefined,
): string[] {
  return createLists(config)
    .all.filter(({ domain }) => !signer.domainFor(domain))
    .map(
      ({ address, domain }) =>
        `${originOf(["list", address])}: posts to ${address} go out unsigned. Run "postern dkim keygen ${domain}"`,
    );
}
