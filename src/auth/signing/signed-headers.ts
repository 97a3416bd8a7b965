import type { HeaderField } from "../../mail/types.js";

export interface SignedHeader {
  readonly name: string;
  /** When to name the field once more than it occurs, so that adding another breaks the signature. */
  readonly oversign: "always" | "if present" | "never";
}

/** What a reader sees, or what decides how the body is shown. */
const OVERSIGNED = [
  "from",
  "to",
  "cc",
  "reply-to",
  "subject",
  "date",
  "message-id",
  "in-reply-to",
  "references",
  "mime-version",
  "content-type",
  "content-transfer-encoding",
];

/** A list or a forwarder may add these without breaking the signature. */
const SIGNED_IF_PRESENT = [
  "sender",
  "content-disposition",
  "resent-date",
  "resent-from",
  "resent-sender",
  "resent-to",
  "resent-cc",
  "resent-message-id",
  "list-id",
  "list-help",
  "list-subscribe",
  "list-unsubscribe",
  "list-unsubscribe-post",
  "list-post",
  "list-owner",
  "list-archive",
  "autocrypt",
  "openpgp",
];

export const DEFAULT_SIGN_HEADERS = [...OVERSIGNED.map((name) => `(o)${name}`), ...SIGNED_IF_PRESENT].join(":");

/** These are added or removed on the way, so a signature over them would not last. */
export const NEVER_SIGNED: ReadonlySet<string> = new Set(["bcc", "received", "return-path", "dkim-signature"]);

const ENTRY = /^(?:\(([ox])\))?\s*([\w.+-]{1,76})$/;

/** Reads a list such as "(o)from:(x)sender:list-id". Throws with the reason if it is not one. */
export function parseSignedHeaders(list: string): SignedHeader[] {
  const headers = new Map<string, SignedHeader>();
  for (const entry of list.split(":").map((written) => written.trim())) {
    if (entry === "") continue;
    const [, mark, name] = ENTRY.exec(entry.toLowerCase()) ?? [];
    if (!name) throw new Error(`${JSON.stringify(entry)} is not a header name. Separate the names with colons`);
    headers.set(name, { name, oversign: mark === "o" ? "always" : mark === "x" ? "if present" : "never" });
  }
  if (!headers.has("from")) throw new Error("the list must include from, which DKIM requires");
  return [...headers.values()];
}

export interface Selection {
  /** The value of h=. */
  readonly names: string[];
  /** The fields in the order in which they are hashed. */
  readonly fields: HeaderField[];
}

export function fieldSelector(headers: readonly SignedHeader[]): (fields: readonly HeaderField[]) => Selection {
  const wanted = headers.filter(({ name }) => !NEVER_SIGNED.has(name));
  const places = new Map(wanted.map(({ name }, place) => [name, place]));
  return (fields) => {
    const found = new Array<HeaderField[] | undefined>(wanted.length);
    for (const field of fields) {
      const place = places.get(field.name);
      if (place !== undefined && !found[place]?.push(field)) found[place] = [field];
    }
    const selection: Selection = { names: [], fields: [] };
    wanted.forEach(({ name, oversign }, place) => {
      const present = found[place];
      // Fields of one name are signed from the bottom up (RFC 6376, 5.4.2).
      for (let field = present?.pop(); field; field = present?.pop()) {
        selection.names.push(name);
        selection.fields.push(field);
      }
      if (present ? oversign !== "never" : oversign === "always" || name === "from") selection.names.push(name);
    });
    return selection;
  };
}
