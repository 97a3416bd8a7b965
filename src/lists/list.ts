import { envelopeAddress } from "../mail/envelope.js";
import type { ListsConfig } from "./schema.js";

export interface List {
  readonly address: string;
  /** The part of the address before the @. */
  readonly name: string;
  readonly domain: string;
  /** For List-Id (RFC 2919). */
  readonly id: string;
  readonly owner: string;
  readonly description: string | undefined;
  readonly dmarc: "wrap" | "munge" | "none";
  readonly alwaysMitigate: readonly string[];
}

export interface Lists {
  readonly all: readonly List[];
  /** The list that smtpd would deliver this envelope recipient to. `serverName` completes a bare name. */
  find(recipient: string, serverName: string): List | undefined;
}

export function createLists({ lists: defaults, list }: ListsConfig): Lists {
  const byAddress = new Map<string, List>();
  for (const [address, own] of Object.entries(list)) {
    const [name = "", domain = ""] = address.split("@");
    byAddress.set(address, {
      address,
      name,
      domain,
      id: `${name}.${domain}`,
      owner: own.owner,
      description: own.description,
      dmarc: own.dmarc ?? defaults.dmarc,
      alwaysMitigate: own.always_mitigate ?? defaults.always_mitigate,
    });
  }
  return {
    all: [...byAddress.values()],
    find(recipient, serverName) {
      const { address, untagged } = envelopeAddress(recipient, serverName);
      return byAddress.get(address) ?? byAddress.get(untagged);
    },
  };
}
