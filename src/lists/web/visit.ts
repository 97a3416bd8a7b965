// What a page is given, and what it gives back.

import type { Content } from "../../util/html.js";
import type { DeliveryContext } from "../delivery/send-copy.js";
import type { List } from "../list.js";
import type { Member } from "../tables.js";
import type { Word } from "./words/en.js";
import type { Words } from "./words/words.js";

/** Who is signed in. The rights are those of this moment: a session holds only addresses. */
export interface Visitor {
  readonly address: string;
  readonly member: Member | undefined;
  readonly isAdmin: boolean;
  /** The value of the cookie. */
  readonly session: string;
}

export interface Visit extends Words {
  readonly context: DeliveryContext;
  readonly list: List;
  /** The public path of the list's first page, with a final slash. */
  readonly base: string;
  /** What follows `base`. */
  readonly path: string;
  readonly query: URLSearchParams;
  /** Empty unless the request is a POST. */
  readonly form: FormData;
  /** The client's address, if the proxy tells it. */
  readonly client: string | undefined;
  readonly visitor: Visitor | undefined;
}

export interface SignedIn extends Visit {
  readonly visitor: Visitor;
}

export interface Page {
  readonly title: string;
  readonly body: Content;
  readonly status?: number;
}

export interface Redirect {
  /** Below `base`. */
  readonly to: string;
  /** What the next page says of the outcome. */
  readonly said?: Outcome;
  /** The session that starts, or "" to end it. */
  readonly session?: string;
}

export interface Download {
  readonly filename: string;
  readonly content: Buffer;
}

export type Answer = Page | Redirect | Download;
export type Outcome = Extract<Word, `said_${string}`>;

/** Ends a request with a page that gives the reason. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly word: Word,
  ) {
    super(word);
  }
}

export function fieldOf({ form }: Visit, name: string): string {
  const value = form.get(name);
  return typeof value === "string" ? value.trim() : "";
}

/** A whole number from the query, or 0. */
export function numberIn({ query }: Visit, name: string): number {
  return Number(/^\d{1,9}$/.exec(query.get(name) ?? "")?.[0] ?? 0);
}
