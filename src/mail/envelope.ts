export interface EnvelopeAddress {
  readonly address: string;
  /** Without a +tag. */
  readonly untagged: string;
  readonly domain: string;
}

/** An address as smtpd looks it up: in lower case, without a source route, a bare name completed by `serverName`. */
export function envelopeAddress(typed: string, serverName: string): EnvelopeAddress {
  const mailbox = (typed.startsWith("@") ? typed.slice(typed.indexOf(":") + 1) : typed).toLowerCase();
  const at = mailbox.lastIndexOf("@");
  const name = at < 0 ? mailbox : mailbox.slice(0, at);
  const domain = (at < 0 ? "" : mailbox.slice(at + 1).replace(/\.$/, "")) || serverName.toLowerCase();
  return { address: `${name}@${domain}`, untagged: `${name.split("+", 1)[0]}@${domain}`, domain };
}
