// Queries to one DNS list, and the health checks of RFC 5782.

import { type Ask, askerOf, isFailure, type Resolver } from "../../../net/dns.js";
import { familyOf } from "../../../net/networks.js";
import { reversedLabels } from "../../../net/prefix.js";
import { configuredLists, type DnsList } from "./lists.js";
import type { DnsListsConfig } from "./schema.js";

export interface ListProblem {
  readonly kind: "closed" | "refused" | "lists everything" | "no answer" | "lists nothing";
  readonly problem: string;
  readonly fix: string;
}

interface ListHealth {
  /** Its name under `rbls`. */
  readonly name: string;
  /** Without any account key. */
  readonly zone: string;
  /** Undefined for a sound list. */
  readonly trouble: ListProblem | undefined;
  /** For a sound list: whether it finds its own test entry, or else that of RFC 5782. Undefined if it is not monitored. */
  readonly listsTestEntry: boolean | undefined;
}

/** Probes every list that is turned on. */
export function probeDnsLists(config: DnsListsConfig, resolver: Resolver): Promise<ListHealth[]> {
  const lists = configuredLists(config, { error: () => {}, warning: () => {} });
  const ask = askerOf(resolver);
  return Promise.all(
    lists.map(async (list) => {
      const trouble = await probe(list, ask);
      const entry = list.test_point ?? (list.checks.includes("from") ? loopback(list, 2) : "test");
      const isTested = !trouble && !list.disable_monitoring;
      const listsTestEntry = isTested ? Boolean((await queryList(list, [entry], ask))[0]?.length) : undefined;
      return { name: list.name, zone: list.zone, trouble, listsTestEntry };
    }),
  );
}

/** The list's A records for an address or domain. Undefined on a DNS error. */
export type Reply = readonly string[] | undefined;

export function queryList(list: DnsList, subjects: readonly string[], ask: Ask): Promise<Reply[]> {
  return new Promise((settle) => {
    const replies = new Array<Reply>(subjects.length);
    let open = subjects.length;
    subjects.forEach((subject, index) => {
      ask(`${familyOf(subject) ? reversedLabels(subject) : subject}.${list.secretZone}`, "A", (answer) => {
        // A fallback server is often a public one. Its refusal must not pause the list for the first server too.
        const isUseless = isFailure(answer) || (answer.isFallback && answer.records.some(list.isRefusal));
        replies[index] = isUseless ? undefined : answer.records;
        if (--open === 0) settle(replies);
      });
    });
  });
}

export async function probe(list: DnsList, ask: Ask): Promise<ListProblem | undefined> {
  if (list.isClosed) return { kind: "closed", problem: "has closed down", fix: "Remove it from rbls." };
  if (list.disable_monitoring) return undefined;
  const isForAddresses = list.checks.includes("from");
  const never = list.monitored_address ?? (isForAddresses ? loopback(list, 1) : "invalid");
  const always = list.test_point ?? (isForAddresses && list.group === "rbl_local" ? loopback(list, 2) : undefined);
  const [unlisted, listed] = await queryList(list, always ? [never, always] : [never], ask);

  const trouble = problemIn(list, [...(unlisted ?? []), ...(listed ?? [])]);
  if (trouble) return trouble;
  if (!unlisted) {
    const fix = `Check the first name server, under "dns" or in /etc/resolv.conf. If other names resolve, ${turnOff(list)}`;
    return { kind: "no answer", problem: "does not answer", fix };
  }
  if (unlisted.length > 0) {
    const fix = `If the list documents that, set monitored_address to something that it never lists. Else ${turnOff(list)}`;
    return { kind: "lists everything", problem: `lists ${never}, and so probably everything`, fix };
  }
  if (!always || listed?.length) return undefined;
  const fix = `Check the zone's name, and that the resolver lets answers in 127.0.0.0/8 through. Else ${turnOff(list)}`;
  return { kind: "lists nothing", problem: `does not list its test point ${always}`, fix };
}

function loopback({ ipv4 }: DnsList, host: number): string {
  // RFC 5782's IPv6 points would read as IPv4 to `reversedLabels`, so they are given as the labels to ask for.
  return ipv4 === false ? [...`${"0".repeat(20)}ffff7f00000${host}`].reverse().join(".") : `127.0.0.${host}`;
}

/** What any answers, to a probe or about mail, show to be wrong with the list. */
export function problemIn(list: DnsList, answers: readonly string[]): ListProblem | undefined {
  const stray = answers.find((answer) => !answer.startsWith("127."));
  if (stray) {
    const fix = `Its domain has lapsed, or the resolver makes up answers. Use another resolver, or ${turnOff(list)}`;
    return { kind: "lists everything", problem: `answers ${stray}, which no DNS list does`, fix };
  }
  const refusal = answers.find(list.isRefusal);
  if (!refusal) return undefined;
  const key = list.takesKey ? `set rbl.rbls.${list.name}.key to a DQS key` : "check your account with the list";
  const fix = `Ask through a resolver of your own, such as unbound, that forwards to no shared one; or ${key}; or ${turnOff(list)}`;
  return { kind: "refused", problem: `refuses our queries (it answers ${refusal})`, fix };
}

function turnOff({ name }: DnsList): string {
  return `turn it off: rbl { rbls { ${name} { enabled = false; } } }`;
}
