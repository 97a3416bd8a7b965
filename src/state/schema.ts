import * as z from "zod";
import {
  bytes,
  flag,
  hostAndPort,
  listOf,
  namedSections,
  network,
  oneOf,
  readWith,
  seconds,
  text,
} from "../config/fields.js";

const DAY = 86_400;
const SELECTORS = ["ip", "network", "from", "user", "to"] as const;
const UNITS: Readonly<Record<string, number>> = { s: 1, m: 60, min: 60, h: 3600, d: DAY };

const lifetime = seconds.pipe(z.number().min(1, { error: "expected a second or more" }));

// The normal form is text again, so that `postern check --print` can be read back.
const rate = readWith('a rate such as "100 / 1h"', (written) => {
  const [, count, amount, unit = ""] = /^(\d+)\s*\/\s*(\d*\.?\d+)?\s*([a-z]+)$/.exec(written.toLowerCase()) ?? [];
  const period = Number(amount ?? 1) * (UNITS[unit] ?? 0);
  return Number(count) > 0 && period > 0 ? `${Number(count)} / ${period}s` : undefined;
});

const bucket = z.strictObject({
  selector: oneOf(SELECTORS).describe(
    'What is counted separately: each "ip", "network", sender ("from"), login ("user") or recipient ("to").',
  ),
  rate: rate.describe('How many recipients are allowed over time, such as "100 / 1h".'),
  burst: z
    .int()
    .positive()
    .optional()
    .describe("How many recipients are allowed at once. The default is the number in rate."),
});

export const stateShape = {
  greylist: z
    .strictObject({
      timeout: seconds.default(300).describe("How long a greylisted sender must wait before its next try is accepted."),
      expire: lifetime
        .default(3 * DAY)
        .describe("How long Postern waits for that next try. After that, the sender is greylisted anew."),
      remember: lifetime
        .default(36 * DAY)
        .describe(
          "How long a sender that has passed is not greylisted again, from its last mail that would have been.",
        ),
      ipv4_mask: z
        .int()
        .min(8)
        .max(32)
        .default(24)
        .describe("IPv4 addresses in a network of this prefix length count as one sender."),
      ipv6_mask: z
        .int()
        .min(16)
        .max(128)
        .default(64)
        .describe("IPv6 addresses in a network of this prefix length count as one sender."),
      whitelisted_ip: listOf(network).default([]).describe("Networks that are never greylisted."),
    })
    .refine(({ timeout, expire }) => timeout < expire, { error: "timeout must be less than expire" })
    .prefault({}),
  ratelimit: z
    .strictObject({
      rates: namedSections(z.string().max(100), bucket),
      whitelisted_ip: listOf(network)
        .default(["127.0.0.0/8", "::1"])
        .describe("Clients without limits, unless they log in."),
      whitelisted_user: listOf(text.toLowerCase()).default([]).describe("Logins without limits."),
      whitelisted_rcpts: listOf(text.toLowerCase())
        .default(["postmaster"])
        .describe("Addresses, or names in any domain, that inbound mail can always reach."),
    })
    .prefault({}),
  replies: z
    .strictObject({
      enabled: flag
        .default(true)
        .describe("Remember the mail that your users send, to recognise replies, known senders and real bounces."),
      expire: lifetime
        .default(60 * DAY)
        .describe("How long a sent message is remembered, so that replies to it are recognised."),
      remember: lifetime
        .default(730 * DAY)
        .describe("How long an address counts as known after one of your users last wrote to it."),
    })
    .prefault({}),
  reputation: z
    .strictObject({
      enabled: flag.default(true).describe("Remember how networks and authenticated domains have scored."),
      half_life: lifetime
        .default(30 * DAY)
        .describe("After this time, a message counts half towards its sender's reputation."),
    })
    .prefault({}),
  history: z
    .strictObject({
      nrows: z.int().min(0).default(20_000).describe("How many verdicts are kept; 0 keeps none."),
      expire: lifetime.default(30 * DAY).describe("How long a verdict is kept in the history."),
    })
    .prefault({}),
  held: z
    .strictObject({
      enabled: flag.default(true).describe("Keep refused mail, so that it can be released."),
      expire: lifetime
        .default(7 * DAY)
        .describe("How long refused mail is kept. A summary section adds a week to this."),
      max_size: bytes
        .default(200 * 2 ** 20)
        .describe("How much refused mail is kept in all. One message may take a quarter of this."),
      smtp: hostAndPort
        .default("127.0.0.1:25")
        .describe("The smtpd listener to which released mail is handed. It must have the filter."),
    })
    .prefault({}),
};

export type StateConfig = z.output<z.ZodObject<typeof stateShape>>;
