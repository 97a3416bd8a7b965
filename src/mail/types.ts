/** One header field, exactly as it was written. */
export interface HeaderField {
  /** In lower case, without space before the colon. */
  readonly name: string;
  /** The whole field with its folding and final CRLF, one character per byte (latin1). */
  readonly raw: string;
}

export interface Mailbox {
  /** The decoded display name, or "". */
  readonly name: string;
  /** As written, without angle brackets. It may lack a domain. */
  readonly address: string;
  /** In lower case and in ASCII (punycode), or "". */
  readonly domain: string;
}

/** Names are matched in any letter case. */
export interface Headers {
  readonly fields: readonly HeaderField[];
  has(name: string): boolean;
  /** The first such field's value: unfolded, trimmed, with encoded words and 8-bit text decoded. */
  get(name: string): string | undefined;
  all(name: string): string[];
  /** Values that are unfolded and trimmed but not decoded. */
  raw(name: string): string[];
  /** The mailboxes of every such field, groups flattened. */
  addresses(name: string): Mailbox[];
}

/** A node of the MIME tree. Offsets count into `Message.raw`. */
export interface Part {
  readonly headers: Headers;
  readonly parent: Part | undefined;
  /** In lower case, such as "text/plain". */
  readonly type: string;
  /** The decoded parameters of Content-Type, by lower-case name. */
  readonly parameters: ReadonlyMap<string, string>;
  /** The transfer encoding in lower case; "7bit" when none is declared. */
  readonly encoding: string;
  /** "inline", "attachment" or "". */
  readonly disposition: string;
  readonly filename: string | undefined;
  /** False when the parts inside it are listed too. */
  readonly isLeaf: boolean;
  readonly start: number;
  readonly bodyStart: number;
  /** Excludes the line break that belongs to the next boundary. */
  readonly end: number;
  /** The body without its transfer encoding, decoded on first use. */
  content(): Buffer;
}

export interface Link {
  /** The target as a browser would resolve it. */
  readonly href: string;
  /** In lower case and in ASCII (punycode); an IPv6 address has no brackets. */
  readonly host: string;
  /** The registered domain, counting private suffixes such as github.io; an IP address stays as it is. */
  readonly domain: string;
  /** The target as it was written. */
  readonly written: string;
  /** "text" is a URL in running text; "resource" is loaded without a click. */
  readonly kind: "anchor" | "text" | "image" | "form" | "resource";
  /** What a reader sees of an anchor, else "". */
  readonly label: string;
}

export interface HtmlImage {
  readonly source: string;
  readonly width: number | undefined;
  readonly height: number | undefined;
  /** Whether it sits inside an anchor. */
  readonly linked: boolean;
}

export interface HtmlFacts {
  /** Text that a reader does not see: not displayed, of no size, or in the colour of its background. */
  readonly hiddenText: string;
  readonly images: readonly HtmlImage[];
  /** How often each element occurs, by lower-case name. */
  readonly tags: ReadonlyMap<string, number>;
  readonly hasPasswordField: boolean;
}

export interface TextPart {
  readonly part: Part;
  /** The part as Unicode, markup included. */
  readonly source: string;
  /** What a reader sees, with LF line ends. */
  readonly text: string;
  /** Only for text/html. */
  readonly html: HtmlFacts | undefined;
}

/** A message as read for scanning. Reading never throws and never changes the bytes. */
export interface Message {
  /** With CRLF line ends. */
  readonly raw: Buffer;
  readonly headers: Headers;
  readonly subject: string;
  /** The first mailbox of From. */
  readonly from: Mailbox | undefined;
  /** Every part, depth first, starting with the message itself. Attached messages are entered. */
  readonly parts: readonly Part[];
  /** The plain and HTML parts that a mail program shows as the body. */
  readonly texts: readonly TextPart[];
  /** The leaves that are not in `texts`. */
  readonly attachments: readonly Part[];
  /** The http, https and ftp links of `texts` and of the subject, without repeats. */
  readonly links: readonly Link[];
  /** The limits that cut the reading short, in words, such as "more than 1000 parts". */
  readonly limitsHit: readonly string[];
  /** Faults of structure, in words, such as "a multipart without its closing boundary". */
  readonly defects: readonly string[];
}
