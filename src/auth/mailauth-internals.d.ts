// The parts of mailauth that ship without types, as far as we use them. They are why its version is pinned.

declare module "mailauth/lib/tools.js" {
  /** A field's tags, and what `prepareSignature` notes about it. */
  export interface Signature {
    readonly parsed: Record<string, { value: string | number } | undefined>;
    /** The field without its line end. */
    original: string | Buffer;
    /** Ours, on a signature that needs no preparing: that field without the value of `b=`. */
    readonly withoutValue?: string;
    type: "DKIM" | "ARC";
    readonly algorithm: string;
    readonly signAlgo: string;
    readonly hashAlgo: string;
    readonly headerCanon: "simple" | "relaxed";
    readonly bodyCanon: "simple" | "relaxed";
    readonly signingDomain: string;
    readonly selector: string;
    readonly identityDomain?: string;
    readonly timestamp: Date | null;
    readonly expiration: Date | null;
    readonly maxBodyLength: number | "";
    readonly warnings: readonly string[];
    /** Why it cannot be verified. */
    readonly skip?: string;
    readonly invalid?: string;
  }

  export interface PublicKey {
    readonly publicKey: import("node:crypto").KeyObject;
    readonly keyType: string;
    /** Those in `t=`. */
    readonly flags: readonly string[];
  }

  /** By the code of the error. */
  export const KEY_ERROR_COMMENTS: ReadonlyMap<string, string>;

  export function parseDkimHeaders(line: string | Buffer): Signature;
  export function formatRelaxedLine(line: string | Buffer): Buffer;
  export function stripSignatureValue(line: Buffer): Buffer;
  export function normalizeDomainName(name: string): string;
  export function toALabel(name: string): string;
  export function getPublicKey(
    type: string,
    name: string,
    minBits: number,
    resolver: () => Promise<string[][]>,
    options: { hashAlgo: string },
  ): Promise<Omit<PublicKey, "publicKey"> & { readonly publicKey: string }>;
}

declare module "mailauth/lib/dkim/dkim-verifier.js" {
  import type { Signature } from "mailauth/lib/tools.js";

  export class DkimVerifier {
    prepareSignature(signature: Signature): void;
  }
}

declare module "mailauth/lib/dkim/body/index.js" {
  interface BodyHasher {
    readonly canonicalizedLength: number;
    readonly bodyHashedBytes: number;
    update(chunk: Buffer): void;
    digest(encoding: "base64"): string;
  }

  export function dkimBody(canonicalization: string, algorithm: string, length: number): BodyHasher;
}

declare module "mailauth/lib/spf/syntax.js" {
  /** The first fault in words, if there is one. */
  export function validateTerms(terms: string[]): string | null;
}

declare module "mailauth/lib/dmarc/get-dmarc-record.js" {
  type Policy = "none" | "quarantine" | "reject";

  export interface DmarcRecord {
    readonly adkim?: string;
    readonly aspf?: string;
    readonly psd?: string;
    readonly t?: string;
    readonly pct?: number | false;
  }

  export interface PolicyTags {
    readonly p: Policy;
    readonly sp?: Policy;
    readonly np?: Policy;
  }

  export type RecordLookup = (domain: string) => Promise<DmarcRecord | false>;

  export function parseDmarcRecord(text: string): DmarcRecord;
  /** `orgDomain` is null when DNS failed above a domain that has a record of its own. */
  export function discoverPolicy(
    domain: string,
    lookup: RecordLookup,
  ): Promise<{ record: DmarcRecord | false; recordDomain: string; orgDomain: string | null }>;
  export function getOrgDomain(domain: string, lookup: RecordLookup): Promise<string>;
  export function getPolicyTags(record: DmarcRecord): PolicyTags | null;
}
