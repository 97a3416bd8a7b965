import { isIPv6 } from "node:net";
import * as z from "zod";
import { bytes, filePath, flag, listOf, seconds, text } from "../config/fields.js";

const MAX_PORT = 65_535;
const MAX_TIMEOUT_SECONDS = 10;

function withPort(written: string, defaultPort: number): string | undefined {
  if (/^(unix:)?\//.test(written)) return written.replace(/^unix:/, "");
  if (isIPv6(written)) return `[${written}]:${defaultPort}`;
  const [, host, port = defaultPort] = /^([\w.-]+|\[[\da-f:.]+\])(?::(\d+))?$/i.exec(written) ?? [];
  return host && Number(port) >= 1 && Number(port) <= MAX_PORT ? `${host}:${Number(port)}` : undefined;
}

/** As in rspamd, one string may name several, with commas between them. */
function addresses(defaultPort: number) {
  const some = text.transform((written, context) => {
    const found = written.split(",").map((one) => withPort(one.trim(), defaultPort));
    if (found.every((address) => address !== undefined)) return found;
    const message = `expected a host with an optional port, such as "127.0.0.1:${defaultPort}", or the path of a socket`;
    context.addIssue({ code: "custom", message });
    return z.NEVER;
  });
  return listOf(some)
    .transform((lists) => lists.flat())
    .pipe(z.array(z.string()))
    .default([]);
}

const secret = text.meta({ secret: true });

const redisSchema = z
  .strictObject({
    servers: addresses(6379).describe(
      "The server: a host with an optional port, or a socket. For a Cluster, some nodes.",
    ),
    cluster: flag.default(false).describe("Whether `servers` are nodes of a Redis Cluster."),
    sentinels: addresses(26379).describe("Sentinels that name the master. `servers` is then not used."),
    sentinel_master: text.optional().describe("The master's name. Needed only if the Sentinels watch several."),
    sentinel_username: text.optional().describe("The user to log in to the Sentinels as."),
    sentinel_password: secret.optional().describe("The Sentinels' password."),
    username: text.optional().describe("The user to log in as."),
    password: secret.optional().describe("The server's password."),
    db: text
      .regex(/^\d{1,5}$/, "expected the number of a database")
      .default("0")
      .describe("The number of the database. A Cluster has only 0."),
    prefix: text
      .regex(/^[^{}]*$/, "expected text without braces")
      .default("postern:")
      .describe("What every key starts with. Hosts with the same prefix act as one."),
    timeout: seconds
      .refine(
        (value) => value > 0 && value <= MAX_TIMEOUT_SECONDS,
        `expected a time above 0s and up to ${MAX_TIMEOUT_SECONDS}s`,
      )
      .default(1)
      .describe("How long Redis may be silent before the filter goes on without it."),
    ssl: flag
      .default(false)
      .describe("Whether to use TLS, with the Sentinels too. The certificate is always verified."),
    ssl_ca: filePath.optional().describe("The authority that signed the server's certificate, if not a public one."),
    ssl_cert: filePath.optional().describe("The certificate to show to a server that asks for one."),
    ssl_key: filePath.optional().describe("The key of `ssl_cert`, unless that file holds it."),
  })
  .superRefine((redis, context) => {
    const refuse = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
    const { servers, sentinels, cluster } = redis;
    const isSocket = (address: string): boolean => address.startsWith("/");
    if (sentinels.length > 0) {
      if (cluster) refuse("cluster", "a Cluster has no Sentinels; remove one of the two");
      if (sentinels.some(isSocket)) refuse("sentinels", "expected hosts, not sockets");
    } else if (servers.length === 0) refuse("servers", 'name the server, as in servers = "127.0.0.1"');
    else if (servers.length > 1 && !cluster) refuse("servers", "several servers need cluster = true, or sentinels");
    if (cluster && servers.some(isSocket)) refuse("servers", "a Cluster needs hosts, not sockets");
    if (cluster && Number(redis.db) !== 0) refuse("db", "a Cluster has only database 0");
    if (!redis.ssl && (redis.ssl_ca || redis.ssl_cert)) refuse("ssl", "ssl_ca and ssl_cert need ssl = true");
    if (redis.ssl_key && !redis.ssl_cert) refuse("ssl_key", "it needs ssl_cert");
  });

export const storeShape = {
  state_dir: filePath.default("/var/db/postern").describe("Where the filter keeps what it remembers."),
  state_max_size: bytes
    .refine((size) => size >= 1024 * 1024, "expected at least 1mb")
    .optional()
    .describe("The most that the store under `state_dir` may hold; 2gb if not set."),
  redis: redisSchema.optional().describe("Keeps the store in Redis, so that several hosts act as one."),
};

export type StoreConfig = z.output<z.ZodObject<typeof storeShape>>;

export type RedisConfig = z.output<typeof redisSchema>;
