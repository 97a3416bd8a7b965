// What a bounce or a calendar part says about the mail that it concerns.
import { once } from "../util/memoize.js";
import { isBounce } from "./automatic.js";
import type { Message, Part } from "./types.js";

const MAX_PARTS_READ = 20;
const MAX_BYTES_READ = 64 * 1024;
const MAX_VALUES = 10;
const MAX_TRACES = 50;

const textOf = (part: Part): string => part.content().toString("latin1", 0, MAX_BYTES_READ);
const unfolded = (text: string): string => text.replace(/\r?\n[ \t]/g, " ");

function valuesIn(text: string, pattern: RegExp, most = MAX_VALUES): string[] {
  const values = new Set<string>();
  for (const [, value = ""] of text.matchAll(pattern)) if (values.add(value).size === most) break;
  return [...values];
}

export const isInAttachedMessage = ({ parent }: Part): boolean =>
  parent !== undefined && (parent.type.startsWith("message/") || isInAttachedMessage(parent));

export const claimsReport = ({ headers }: Message, sender: string | undefined): boolean =>
  isBounce(headers, sender ?? "unknown") || headers.has("x-failed-recipients");

export interface Returned {
  readonly messageIds: readonly string[];
  /** The values of its Received fields. */
  readonly traces: readonly string[];
  /** The domains of its DKIM signatures, unverified. */
  readonly signers: readonly string[];
  /** The addresses that the report says it could not reach. */
  readonly failed: readonly string[];
}

/** The header of the returned mail: attached, as RFC 3464 has it, or pasted into the text, as Exim and qmail do. */
export const returnedIn = once((message: Message): Returned => {
  const parts = message.parts.slice(0, MAX_PARTS_READ);
  const attached = parts.filter(({ parent }) => parent?.type.startsWith("message/"));
  const pasted = parts.filter(
    (part) => part.isLeaf && /^(?:text|message)\//.test(part.type) && !isInAttachedMessage(part),
  );
  const text = unfolded(
    [
      ...attached.map(({ start, bodyStart }) =>
        message.raw.toString("latin1", start, Math.min(bodyStart, start + MAX_BYTES_READ)),
      ),
      ...pasted.map(
        (part) =>
          message.texts.find((one) => one.part === part && one.html)?.text.slice(0, MAX_BYTES_READ) ?? textOf(part),
      ),
    ].join("\n"),
  );
  const named = valuesIn(
    text,
    /^(?:(?:final|original)-recipient: {0,4}rfc822; {0,4}<?|<(?=\S{1,320}>:))([^\s<>@]{1,64}@[\w.-]{1,253})/gim,
  );
  return {
    messageIds: valuesIn(text, /\bmessage-id:\s{0,20}(<[^<>\s]{1,500}>)/gi),
    traces: valuesIn(text, /^[> ]{0,4}received:(.{1,1000})/gim, MAX_TRACES),
    signers: valuesIn(text, /^[> ]{0,4}dkim-signature:.{0,1000}?\bd=([\w.-]{1,253})/gim),
    failed: [
      ...named,
      ...message.headers
        .addresses("x-failed-recipients")
        .slice(0, MAX_VALUES)
        .map(({ address }) => address),
    ],
  };
});

/** The UIDs of the events in calendar parts that have one of these methods (RFC 5546). */
export function eventIdsIn({ parts }: Message, methods: readonly string[]): string[] {
  return parts
    .slice(0, MAX_PARTS_READ)
    .filter(({ type }) => type === "text/calendar" || type === "application/ics")
    .flatMap((part) => {
      const text = textOf(part).replace(/\r?\n[ \t]/g, "");
      const method = /^METHOD:(\w+)/im.exec(text)?.[1] ?? part.parameters.get("method") ?? "";
      return methods.includes(method.toUpperCase()) ? valuesIn(text, /^UID:(\S.{0,499})/gim, 1) : [];
    });
}
