import * as z from "zod";
import {
  bytes,
  domainName,
  filePath,
  flag,
  listOf,
  mailAddress,
  namedSections,
  oneOf,
  seconds,
  text,
} from "../config/fields.js";
import { COMMAND_NAMES, MANAGED_DEFAULTS as DEFAULTS } from "./defaults.js";
import { PASSWORD_HASH } from "./password.js";

const MAX_TEXT = 20_000;
/** The shortest limit among the systems: 104 bytes on the BSDs. */
const MAX_SOCKET_PATH = 103;
const PUBLIC_PORTS = [25, 465, 587];

const matching = (pattern: RegExp, expected: string) => text.trim().regex(pattern, { error: `expected ${expected}` });
const word = (pattern: RegExp, expected: string) => text.toLowerCase().pipe(matching(pattern, expected));
const portOf = (address: string): number => Number(address.split(":").at(-1));
const hasPort = (address: string): boolean => portOf(address) > 0 && portOf(address) < 2 ** 16;

const prose = text.max(MAX_TEXT);
const time = seconds.pipe(z.number().min(1));
const language = word(/^[a-z]{2,3}(-[a-z\d]{2,8})?$/, 'a language such as "en" or "pt-br"');

const settings = {
  route: oneOf(["alias", "managed"]).describe(
    'Who sends the copies: smtpd ("alias") or Postern ("managed"). The default is "managed" if lmtp_socket is set.',
  ),
  post: oneOf(["anyone", "members", "moderated", "announce"]).describe(
    'Who may post: "anyone", "members", "moderated" or "announce". The default is "members", or "anyone" on an alias list.',
  ),
  membership: oneOf(["open", "closed", "mandatory"]).describe(
    'Anyone may join an "open" list. Otherwise the owner approves, and nobody can leave a "mandatory" one.',
  ),
  non_members: oneOf(["refuse", "hold"]).describe(
    'What happens to a post from somebody who may not post: "refuse" it, or "hold" it for the owner.',
  ),
  unauthenticated: oneOf(["hold", "accept", "refuse"]).describe(
    'What happens to a member\'s post if SPF and DKIM neither prove nor disprove its From: "hold", "accept" or "refuse".',
  ),
  block: listOf(word(/^[^\s@]*@[^\s@]+$/, 'an address, or "@example.org" for a whole domain')).describe(
    'Addresses that may not write to the list. "@example.org" covers its subdomains too.',
  ),
  max_size: bytes.describe("A bigger post is refused. 25mb on a managed list; 0 for no limit."),
  admins: listOf(mailAddress).describe("Who may do what the owner may. Those under lists count for every list."),
  password: matching(PASSWORD_HASH, 'a hash from "postern list password"')
    .describe("The hash of an admin password for {pwd: …}. The one under lists counts for every list.")
    .meta({ secret: true }),
  dmarc: oneOf(["auto", "wrap", "munge", "none"]).describe(
    'How posts from domains with a strict DMARC policy are sent: "wrap", "munge", "none", or "auto" to wrap only those that would fail.',
  ),
  always_mitigate: listOf(domainName).describe(
    "Domains that are treated as having a strict DMARC policy, whatever they publish.",
  ),
  arc_seal: flag.describe("Seal posts from outside with ARC."),
  subject_tag: text.trim().max(60).describe('Put before the subject, such as "[dev]".'),
  reply_to: word(/^(author|list|both|[\w.+=-]+@[a-z\d.-]+)$/, '"author", "list", "both" or an address').describe(
    'Where replies go: "author", "list", "both" or an address.',
  ),
  footer: prose.describe("Text to put below each post."),
  footer_html: prose.describe("The footer for HTML posts, if it is to differ."),
  archive_url: matching(/^(https?:\/\/[!-;=?-~]{1,500})?$/, "a web address").describe(
    "The address of the list's archive, for the List-Archive field.",
  ),
  language: language.describe('The language of notices. "en" and "de" are built in.'),
  templates: z.record(language, z.record(z.string(), prose)).describe("Your own notices, by language and name."),
  info: prose.describe("What the info command and the welcome say about the list."),
  delimiter: matching(/^[+=_.-]$/, "one of + - = _ .").describe(
    "The character between list and command, as in dev+help@. It must match smtpd's sub-addr-delim.",
  ),
  commands: z
    .partialRecord(oneOf(COMMAND_NAMES), word(/^[a-z][a-z\d]{0,19}$/, "a word of letters and digits"))
    .describe('Other names for commands, such as subscribe = "join". The built-in names still work.'),
  notify_owner: flag.describe("Tell the owner when somebody joins or leaves by themselves."),
  confirm_time: time.describe("How long a request can be confirmed."),
  notice_interval: time.describe("A repeated request gets no second answer within this time."),
  hold_time: time.describe("How long a post or request waits for the owner before it is dropped."),
  bounce_limit: z
    .int()
    .min(1)
    .describe(
      "After bounces on this many days, a member is sent a test message, and is suspended if that bounces too.",
    ),
  unsubscribe_url: matching(/^(https:\/\/[\w.:-]{1,255}(\/[\w./~-]{0,200})?)?$/, "an https:// address").describe(
    "The public HTTPS address that leads to unsubscribe_socket. It turns on one-click unsubscribe.",
  ),
  web_url: matching(
    /^((https:\/\/[\w.-]{1,255}|http:\/\/(127\.0\.0\.1|localhost))(:\d{1,5})?(\/[\w./~-]{0,200})?)?$/,
    "an https:// address",
  )
    .refine((url) => url === "" || URL.canParse(url), { error: "expected an https:// address" })
    .describe(
      "The public HTTPS address that leads to unsubscribe_socket. It turns on the pages for members and owners.",
    ),
  archive_access: oneOf(["members", "anyone", "admins"]).describe(
    'Who may read the archive on the web pages. By default "members".',
  ),
  archive: flag.describe("Keep the posts. On if archive_dir or archive_command is set."),
  archive_dir: filePath.describe('Holds a Maildir for each list. By default "archive" in state_dir.'),
  archive_command: listOf(text).describe("A program and its arguments, fed each post in place of the Maildir."),
  archive_max_size: bytes.describe("A bigger post is not archived."),
};

const optionalSettings = z.strictObject(settings).partial().shape;

export const listsShape = {
  lists: z
    .strictObject({
      lmtp_socket: filePath
        .refine((path) => Buffer.byteLength(path) <= MAX_SOCKET_PATH, {
          error: `the path of a socket can have at most ${MAX_SOCKET_PATH} bytes`,
        })
        .optional()
        .describe("The socket to which smtpd delivers list mail. Setting it makes the lists managed."),
      smtp_server: matching(/^(127(\.\d{1,3}){3}|\[::1\]):\d+$/, 'a loopback listener such as "127.0.0.1:10027"')
        .refine((address) => hasPort(address) && !PUBLIC_PORTS.includes(portOf(address)), {
          error: "the lists need a port of their own, such as 10027",
        })
        .default("127.0.0.1:10027")
        .describe("smtpd's listener for the lists' copies and notices. The filter refuses other mail there."),
      unsubscribe_socket: matching(/^([\d.]+|\[[\da-f:]+\]):\d+$/i, 'an address and port such as "127.0.0.1:11335"')
        .refine(hasPort, { error: "expected a port from 1 to 65535" })
        .default("127.0.0.1:11335")
        .describe("Where one-click unsubscribe and the web pages are served, in plain HTTP."),
      robot: mailAddress.optional().describe("An address that takes commands for all lists."),
      ...optionalSettings,
      membership: settings.membership.default(DEFAULTS.membership),
      non_members: settings.non_members.default(DEFAULTS.non_members),
      unauthenticated: settings.unauthenticated.default(DEFAULTS.unauthenticated),
      dmarc: settings.dmarc.default("auto"),
      // Gmail is known to enforce on its own domains more than they publish.
      always_mitigate: settings.always_mitigate.default(["gmail.com", "googlemail.com"]),
      arc_seal: settings.arc_seal.default(false),
      reply_to: settings.reply_to.default("author"),
      language: settings.language.default("en"),
      delimiter: settings.delimiter.default(DEFAULTS.delimiter),
      notify_owner: settings.notify_owner.default(DEFAULTS.notify_owner),
      confirm_time: settings.confirm_time.default(DEFAULTS.confirm_time),
      notice_interval: settings.notice_interval.default(DEFAULTS.notice_interval),
      hold_time: settings.hold_time.default(DEFAULTS.hold_time),
      bounce_limit: settings.bounce_limit.default(DEFAULTS.bounce_limit),
    })
    .prefault({}),
  list: namedSections(
    mailAddress,
    z.strictObject({
      owner: mailAddress.describe("The address of the person who runs the list."),
      aliases: listOf(mailAddress)
        .optional()
        .describe("Addresses that smtpd's aliases lead to this list. Mail to them is judged as a post."),
      description: text
        .optional()
        .describe("A few words that describe the list, for the List-Id field and its web page."),
      ...optionalSettings,
    }),
  ),
};

export type ListsConfig = z.output<z.ZodObject<typeof listsShape>>;
