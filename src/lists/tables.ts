// Everything that the lists keep in the store. A table's name ends in the version of its format.
import { type JsonTable, jsonTable } from "../store/json.js";
import type { Store, Table } from "../store/store.js";
import type { List, Lists } from "./list.js";

export interface ListContext {
  readonly lists: Lists;
  readonly store: Store;
  now(): Date;
  /** Tells the service that a task has been queued. */
  readonly onTask?: () => void;
}

/** For the tables to which anyone can add by sending mail. */
const BOUNDED = { maxEntries: 100_000 };

export interface Member {
  readonly name?: string;
  /** Milliseconds since 1970, as are all times here. */
  readonly since: number;
  /** A reader may never post, and a writer always. */
  readonly mode?: "reader" | "writer";
  readonly writeOnly?: boolean;
  /** The member may post from these too. They get no posts. */
  readonly otherAddresses?: readonly string[];
  readonly suspended?: "request" | "bounces";
  readonly maxSize?: number;
  /** The days are counted from 1970: when the last counted copy was sent, and when it came back. */
  readonly bounces?: { readonly count: number; readonly sentDay: number; readonly day: number };
  /** Gets the posts gathered into one message. */
  readonly digest?: "daily" | "weekly";
  readonly noOwnPosts?: true;
  /** The last mail that came back, whether or not it was counted. */
  readonly lastBounce?: LastBounce;
}

export interface LastBounce {
  readonly time: number;
  /** "refused" is for the content, the sender or our server. */
  readonly kind: "dead" | "temporary" | "refused" | "unknown";
  /** The other server's words, on one line. */
  readonly reason: string;
}

/** How well the From address is backed: by its own login, by its domain, not at all, or it is shown to be false. */
export type Proof = "login" | "domain" | "none" | "forged";

/** What the filter found out about a post. */
export interface Findings {
  readonly id: string;
  readonly time: number;
  readonly proof: Proof;
  /** The state of the ARC chain on arrival. Our own users' mail has none. */
  readonly arc?: "pass" | "fail" | "none" | "temperror";
}

export type Held = {
  readonly list: string;
  readonly address: string;
  readonly time: number;
  readonly expires: number;
  readonly decision?: "approve" | "reject";
} & (
  | { readonly kind: "post"; subject: string; reason: string; size: number; findings: Findings }
  | { readonly kind: "subscription"; name?: string; writeOnly: boolean }
);

export interface Notice {
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly replyTo?: string;
  /** The key of a message to attach. */
  readonly attach?: string;
  readonly isProbe?: boolean;
  readonly isAnswer?: boolean;
  readonly notBefore?: number;
}

/** A post that waits for a member's digest. */
export interface Gathered {
  /** Its key among the messages. */
  readonly message: string;
  readonly time: number;
  readonly size: number;
}

export interface Digest {
  readonly kind: "digest";
  readonly id: string;
  readonly posts: readonly string[];
  readonly to: readonly string[];
}

export type Work =
  | Digest
  | { readonly kind: "notice"; readonly notice: Notice }
  | { readonly kind: "release" | "archive"; readonly message: string; readonly findings: Findings };

export type Task = Work & {
  readonly list: string;
  readonly time: number;
  /** Keeps other hosts that share the store off it. */
  readonly lease?: { readonly host: string; readonly until: number };
};

/** Every member up to `after` has the post, but for those in `open`. */
export interface Progress {
  readonly after?: string;
  readonly open?: readonly string[];
  /** The return path of a shared copy that is on its way to smtpd, and since when. */
  readonly sharing?: { readonly from: string; readonly time: number };
  readonly isDone?: boolean;
}

export const membersOf = (store: Store, list: List): JsonTable<Member> =>
  jsonTable(store.table(`list-members1:${list.address}`));

/** Leads from the id in a return path or a link back to the address. */
export const memberIdsOf = (store: Store, list: List): JsonTable<string> =>
  jsonTable(store.table(`list-ids1:${list.address}`));

export const heldOf = (store: Store, list: List): JsonTable<Held> =>
  jsonTable(store.table(`list-held1:${list.address}`));

export const gatheredOf = (store: Store, list: List): JsonTable<readonly Gathered[]> =>
  jsonTable(store.table(`list-gathered1:${list.address}`));

/** The moderators whose notices have come back of late. */
export const unreachableOf = (store: Store, list: List): JsonTable<Pick<LastBounce, "time" | "reason">> =>
  jsonTable(store.table(`list-unreachable1:${list.address}`));

/** By a shared copy's return path, the recipients for whom smtpd has queued it. */
export const receiptsIn = (store: Store): JsonTable<readonly string[]> => jsonTable(store.table("list-receipts1"));

export const messagesIn = (store: Store): Table => store.table("list-messages1");

export const tasksIn = (store: Store): JsonTable<Task> => jsonTable(store.table("list-tasks1"));

export const progressIn = (store: Store): JsonTable<Progress> => jsonTable(store.table("list-progress1"));

export const secretsIn = (store: Store): Table => store.table("list-secrets1");

/** The posts of the last days, to tell a duplicate. */
export const seenIn = (store: Store): JsonTable<{ readonly id: string; readonly body: string }> =>
  jsonTable(store.table("list-seen1", BOUNDED));

export const requestsIn = <Request>(store: Store): JsonTable<Request> =>
  jsonTable(store.table("list-requests1", BOUNDED));

export const countsIn = (store: Store): JsonTable<{ readonly count: number; readonly until: number }> =>
  jsonTable(store.table("list-counts1", { ...BOUNDED, isSynced: false }));

/** The links that the web pages have mailed, and who is signed in. The keys are hashes of the tokens. */
export const webLinksIn = <Link>(store: Store): JsonTable<Link> => jsonTable(store.table("list-web-links1", BOUNDED));

export const webSessionsIn = <Session>(store: Store): JsonTable<Session> =>
  jsonTable(store.table("list-web-sessions1", BOUNDED));
