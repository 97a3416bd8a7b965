export interface EnvelopeAddress {
  readonly address: string;
  /** Without a +tag. */
  readonly untagged: string;
  readonly domain: string;
}

const NEEDS_QUOTES = /^$|[\s"(),:;<>@[\\\]]/;

/** `"sam"` and `"s\am"` name the same mailbox as `sam` (RFC 5322). */
export function withoutNeedlessQuotes(localPart: string): string {
  if (!localPart.includes('"')) return localPart;
  const plain = localPart.replace(/\\(.)|"/gs, "$1");
  return NEEDS_QUOTES.test(plain) ? localPart : plain;
}

/** An address as it is looked up: in lower case, without source route or needless quotes, a bare name at `serverName`. */
export function envelopeAddress(typed: string, serverName: string): EnvelopeAddress {
  const mailbox = (typed.startsWith("@") ? typed.slice(typed.indexOf(":") + 1) : typed).toLowerCase();
  const at = mailbox.lastIndexOf("@");
  const name = withoutNeedlessQuotes(at < 0 ? mailbox : mailbox.slice(0, at));
  const domain = (at < 0 ? "" : mailbox.slice(at + 1).replace(/\.$/, "")) || serverName.toLowerCase();
  const address = `${name}@${domain}`;
  const tag = name.indexOf("+");
  return { address, untagged: tag < 0 ? address : `${name.slice(0, tag)}@${domain}`, domain };
}
