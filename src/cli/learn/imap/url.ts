// imaps://USER@HOST[:PORT]/FOLDER, as people type it. `new URL` would cut a folder's name at "#" or "?".
import { isIP } from "node:net";
import { domainToASCII } from "node:url";

export interface ImapAccount {
  /** TLS from the start, and not by STARTTLS. */
  readonly isImaps: boolean;
  readonly user: string;
  readonly host: string;
  readonly port: number;
}

export interface ImapUrl extends ImapAccount {
  /** As written, and empty if none is named. */
  readonly folder: string;
}

export const PASSWORD_WAYS = "Type it at the prompt, or use --password-file, standard input or POSTERN_IMAP_PASSWORD.";
const FORM = "Write it as imaps://USER@HOST/FOLDER, such as imaps://kim@example.org@mail.example.org/Junk";
const PARTS = /^imap(s?):\/\/(?:([^/]*)@)?(?:\[([\da-f:.]+)\]|([^\s/:@]+))(?::(\d{1,5}))?(?:\/(.*))?$/i;

export const isImapUrl = (path: string): boolean => /^\s*imaps?:/i.test(path);

/** No error quotes the URL, since a password may be in it. */
export function parseImapUrl(written: string, defaultUser?: string): ImapUrl {
  const [, s, login = "", ipv6, name = "", givenPort, folder = ""] = PARTS.exec(written.trim()) ?? [];
  if (login.includes(":"))
    throw new Error(`Leave the password out of the URL: other users see it there. ${PASSWORD_WAYS}`);
  const host = ipv6 ?? (isIP(name) ? name : domainToASCII(name));
  const port = Number(givenPort ?? (s ? 993 : 143));
  if (!host || port < 1 || port > 65_535) throw new Error(`An IMAP URL cannot be read. ${FORM}, without a password.`);
  const user = percentDecoded(login) || defaultUser;
  if (!user || /\p{Cc}/u.test(user)) throw new Error(`An IMAP URL names no user. ${FORM}`);
  return { isImaps: Boolean(s), user, host, port, folder };
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export const accountName = ({ user, host, port }: ImapAccount): string =>
  `${user} at ${isIP(host) === 6 ? `[${host}]` : host}:${port}`;
