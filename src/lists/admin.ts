// What an operator can see and do. `postern list`, the web page, `init` and `doctor` all go through here.

import type { Signer } from "../auth/signing/signer.js";
import type { Store } from "../store/store.js";
import { printable } from "../util/printable.js";
import { plainAddress } from "./addresses.js";
import { serviceWaker } from "./delivery/wake-service.js";
import { createLists, type List } from "./list.js";
import {
  changeMember,
  changesFor,
  join,
  leave,
  MAX_NAME,
  type Mode,
  type NewMember,
  whyNoMember,
} from "./members/members.js";
import { MAX_OTHER_ADDRESSES, whyNoOtherAddress } from "./members/other-addresses.js";
import { type MemberView, viewOf } from "./members/view.js";
import { decide, findHeld } from "./moderation/moderation-queue.js";
import { nestingWarning } from "./nesting.js";
import type { ListsConfig } from "./schema.js";
import { heldOf, type ListContext, type Member, membersOf, messagesIn, unreachableOf } from "./tables.js";

/** The request is at fault, not the store. The message names the cause and the fix. */
export class ListError extends Error {}

export interface ListSummary extends Pick<List, "address" | "owner" | "description" | "route" | "post"> {
  /** These three are undefined on the alias route, where smtpd has the members. */
  readonly membership: List["membership"] | undefined;
  readonly members: number | undefined;
  readonly held: number | undefined;
  /** The owner and admins whose notices have come back in the last 30 days, if any have. */
  readonly unreachable?: readonly { readonly address: string; readonly time: string; readonly reason: string }[];
}

export type { MemberView };

export interface HeldView {
  readonly id: string;
  readonly list: string;
  readonly kind: "post" | "subscription";
  readonly address: string;
  readonly time: string;
  readonly expires: string;
  /** These three are for a post. */
  readonly subject?: string;
  readonly reason?: string;
  readonly size?: number;
}

/** A list is named by its address, or by the part before the @ if only one has it. The service sends the mail. */
export class ListAdmin {
  readonly #context: ListContext;

  constructor(config: ListsConfig, store: Store, now = (): Date => new Date()) {
    this.#context = { lists: createLists(config), store, now, onTask: serviceWaker(config.lists.lmtp_socket) };
  }

  overview(): Promise<ListSummary[]> {
    const { lists, store } = this.#context;
    return Promise.all(
      lists.all.map(async (list) => {
        const { address, owner, description, route, post } = list;
        const isManaged = route === "managed";
        const failures = isManaged ? await unreachableOf(store, list).getMany(list.moderators) : [];
        const unreachable = failures.flatMap((failure, index) =>
          failure
            ? { ...failure, address: list.moderators[index] as string, time: new Date(failure.time).toISOString() }
            : [],
        );
        return {
          ...{ address, owner, description, route, post },
          ...(unreachable.length > 0 && { unreachable }),
          membership: isManaged ? list.membership : undefined,
          members: isManaged ? await membersOf(store, list).count() : undefined,
          held: isManaged ? await heldOf(store, list).count() : undefined,
        };
      }),
    );
  }

  /** In the order of their addresses, from the one past `after`. */
  async *members(list: string, after?: string): AsyncIterable<MemberView> {
    for await (const [address, member] of membersOf(this.#context.store, this.managed(list)).entries({ after })) {
      yield viewOf(address, member);
    }
  }

  /** Undefined if the address is no member. */
  async member(list: string, written: string): Promise<MemberView | undefined> {
    const address = addressIn(written);
    const member = await membersOf(this.#context.store, this.managed(list)).get(address);
    return member && viewOf(address, member);
  }

  /** False if the address is a member already. */
  async add(name: string, newMember: NewMember, { notify = false } = {}): Promise<boolean> {
    const address = this.admissible(name, newMember.address);
    return join(this.#context, this.managed(name), { ...newMember, address }, notify ? "member" : "nobody");
  }

  /** What to tell an operator who adds one of our lists as a member, if it would not pass the posts on. */
  nestingWarning(name: string, newMember: NewMember): Promise<string | undefined> {
    return nestingWarning(this.#context, this.managed(name), newMember);
  }

  /** The address in its normal form. Throws if it cannot be a member. */
  admissible(name: string, written: string): string {
    const address = addressIn(written);
    const obstacle = whyNoMember(this.#context.lists, this.managed(name), address);
    if (obstacle) throw new ListError(`${address} cannot be a member: ${obstacle}.`);
    return address;
  }

  /** False if the address is no member. */
  async remove(list: string, address: string, { notify = false } = {}): Promise<boolean> {
    return leave(this.#context, this.managed(list), addressIn(address), notify ? "member" : "nobody");
  }

  /** False if the address is no member. `size` goes with "maxsize". */
  async setMode(list: string, address: string, mode: Mode, size?: number): Promise<boolean> {
    return changeMember(this.#context, this.managed(list), addressIn(address), () => changesFor(mode, size));
  }

  /** Sets these fields and keeps the others. False if the address is no member. */
  async change(list: string, address: string, fields: Partial<Member>): Promise<boolean> {
    const name = fields.name ? { name: printable(fields.name, MAX_NAME) } : {};
    return changeMember(this.#context, this.managed(list), addressIn(address), () => ({ ...fields, ...name }));
  }

  /** Changes the further addresses from which a member may post, and gives them all. */
  async otherAddresses(
    name: string,
    written: string,
    { add = [], remove = [] }: { add?: readonly string[]; remove?: readonly string[] } = {},
  ): Promise<readonly string[]> {
    const [list, member] = [this.managed(name), addressIn(written)];
    const [added, removed] = [add.map(addressIn), remove.map(addressIn)];
    const old = await membersOf(this.#context.store, list).get(member);
    if (!old) throw new ListError(`Not on the list: ${member}`);
    for (const address of added) {
      const obstacle = await whyNoOtherAddress(this.#context, list, member, address);
      if (obstacle) throw new ListError(`${address} cannot be a further address of ${member}: ${obstacle}.`);
    }
    const unknown = removed.find((address) => !old.otherAddresses?.includes(address));
    if (unknown) throw new ListError(`${unknown} is not a further address of ${member}.`);
    const all = [...new Set([...(old.otherAddresses ?? []), ...added])].filter((each) => !removed.includes(each));
    if (all.length > MAX_OTHER_ADDRESSES) {
      throw new ListError(`A member can have at most ${MAX_OTHER_ADDRESSES} further addresses. Remove one first.`);
    }
    await changeMember(this.#context, list, member, () => ({ otherAddresses: all.length > 0 ? all : undefined }));
    return all;
  }

  /** What waits for a moderator, the oldest first. */
  async held(name?: string): Promise<HeldView[]> {
    const views: HeldView[] = [];
    for (const list of name === undefined ? this.#context.lists.managed : [this.managed(name)]) {
      for await (const [id, held] of heldOf(this.#context.store, list).entries()) {
        views.push({
          ...{ id, list: list.address, kind: held.kind, address: held.address },
          ...{ time: new Date(held.time).toISOString(), expires: new Date(held.expires).toISOString() },
          ...(held.kind === "post" && { subject: held.subject, reason: held.reason, size: held.size }),
        });
      }
    }
    return views.sort((a, b) => a.time.localeCompare(b.time));
  }

  /** A held post, with CRLF line ends. */
  async heldMessage(id: string): Promise<Buffer | undefined> {
    return (await findHeld(this.#context, id)) && messagesIn(this.#context.store).get(id);
  }

  /** False if nothing with this id waits. */
  approve(id: string): Promise<boolean> {
    return decide(this.#context, id, "approve");
  }

  /** False if nothing with this id waits. An authenticated author is told, with the reason. */
  reject(id: string, reason?: string): Promise<boolean> {
    return decide(this.#context, id, "reject", reason);
  }

  /** Throws unless the name stands for one managed list. */
  managed(written: string): List {
    const { all } = this.#context.lists;
    const wanted = plainAddress(written.trim()) ?? written.trim().toLowerCase();
    const [list, other] = all.filter(({ address, name }) => wanted === address || wanted === name);
    if (!list) throw new ListError(`The configuration has no list ${JSON.stringify(written)}. See "postern list".`);
    if (other) throw new ListError(`Several lists are called ${wanted}. Give the whole address.`);
    if (list.route === "managed") return list;
    throw new ListError(`smtpd's table has the members of ${list.address}. Set lists.lmtp_socket to manage them here.`);
  }
}

function addressIn(written: string): string {
  const address = plainAddress(written.trim());
  if (!address) throw new ListError(`${JSON.stringify(written)} is not an address such as kim@example.org.`);
  return address;
}

/** Why a list's copies offer no one-click unsubscribe (RFC 8058), or undefined if they do. */
export function whyNoOneClick(list: List, signer: Pick<Signer, "domainFor">): string | undefined {
  if (list.route === "alias") return "the list is an smtpd alias, whose members all get the same copy";
  if (list.membership === "mandatory") return "membership is mandatory";
  if (!list.unsubscribe_url) return "unsubscribe_url is not set";
  return signer.domainFor(list.domain) ? undefined : `dkim_signing has no key for ${list.domain}`;
}
