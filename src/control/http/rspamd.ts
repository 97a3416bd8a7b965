// rspamd's HTTP protocol, as far as rspamc and filter-rspamd use it.
import { isIP } from "node:net";
import { noteLesson } from "../../learn/lessons/arrivals.js";
import { type Context, VERSION } from "../context.js";
import type { LearnAction } from "../learning.js";
import { RequestError } from "../request-error.js";
import type { Checked } from "../scan/check.js";
import type { Envelope } from "../scan/session.js";
import { Content, get, post, type Request, type Route, type Routes } from "./request.js";
import { actionCounts, rulesWithCounts } from "./statistics.js";

/** filter-rspamd ignores the status, and would deliver unchecked whatever has no action. */
const DEFER = { action: "soft reject", messages: { smtp_message: "4.3.0 The spam filter is not available" } };

export const RSPAMD_ROUTES: Routes = {
  "/ping": { ...get(() => new Content("text/plain", "pong\r\n")), isPublic: true },
  "/checkv2": checkRoute(currentReply),
  "/check": checkRoute(olderReply),
  "/symbols": checkRoute(olderReply),
  "/learnspam": learnRoute("spam"),
  "/learnham": learnRoute("ham"),
  "/fuzzyadd": learnRoute("add fuzzy"),
  "/fuzzydel": learnRoute("withdraw fuzzy"),
  "/stat": get(stat),
  "/counters": get(counters),
  "/auth": get(async (request, context) => ({ auth: "ok", ...(await stat(request, context)) })),
};

const withoutBrackets = (address: string): string => address.replace(/^<(.*)>$/, "$1");

function envelopeOf(request: Request): Envelope {
  const given = (name: string): string | undefined => request.header(name) || undefined;
  const ip = given("ip")?.replace(/^\[?(?:IPv6:)?(?:::ffff:(?=\d+\.))?|\]$/gi, "");
  if (ip !== undefined && !isIP(ip)) throw new RequestError(400, "The header Ip must hold an IP address.");
  const recipients = request.headers("rcpt").flatMap((list) => list.split(/\s*,\s*/).filter(Boolean));
  const rcpt = (recipients.length > 0 ? recipients : request.headers("deliver-to")).map(withoutBrackets);
  return {
    ip,
    hostname: given("hostname"),
    helo: given("helo"),
    // An empty one is the null sender.
    from: request.header("from"),
    rcpt: rcpt.length > 0 ? rcpt : undefined,
    user: given("user"),
    serverName: /^[\w.-]{1,253}$/.exec(given("mta-name") ?? "")?.[0],
    queueId: given("queue-id"),
  };
}

function checkRoute(replyOf: (checked: Checked) => object): Route {
  const answer: Route["answer"] = (request, { scanPool }) => {
    const envelope = envelopeOf(request);
    return request.withMessage(async (upload) => {
      const start = performance.now();
      const checked = await scanPool.run("check", upload, envelope);
      if (envelope.queueId === undefined) scanPool.count(checked.action);
      return { ...replyOf(checked), "message-id": checked.messageId, time_real: (performance.now() - start) / 1000 };
    });
  };
  return { ...post(answer), onError: DEFER };
}

function summaryOf({ verdict, action, newSubject }: Checked) {
  return {
    is_skipped: false,
    score: verdict.score,
    required_score: verdict.required ?? undefined,
    action,
    subject: action === "rewrite subject" ? newSubject : undefined,
  };
}

function symbolsOf({ verdict }: Checked): object {
  const tidy = verdict.symbols.map(({ options, ...rest }) => (options.length > 0 ? { ...rest, options } : rest));
  return Object.fromEntries(tidy.map((symbol) => [symbol.name, symbol]));
}

function currentReply(checked: Checked): object {
  const { thresholds, smtpMessage, authenticationResults: value, forged } = checked;
  const named = Object.entries(thresholds).map(([key, score]) => [key.replace("_", " "), score ?? undefined]);
  return {
    ...summaryOf(checked),
    thresholds: Object.fromEntries(named),
    symbols: symbolsOf(checked),
    messages: { smtp_message: smtpMessage },
    milter: {
      add_headers: { "Authentication-Results": value && { value, order: 0 } },
      remove_headers: Object.fromEntries(forged.map((name) => [name, 0])),
    },
  };
}

function olderReply(checked: Checked): object {
  return { default: { ...symbolsOf(checked), is_spam: checked.action !== "no action", ...summaryOf(checked) } };
}

function learnRoute(what: LearnAction): Route {
  return post((request, { scanPool, learning, store, now }) =>
    request.withMessage(async (upload) => {
      const user = request.header("deliver-to");
      const lesson = await scanPool.run("lesson", upload);
      const changed = await learning.teach(what, lesson, user && withoutBrackets(user));
      if (what === "spam" || what === "ham") await noteLesson(store, "controller", lesson, now());
      return { success: true, changed };
    }),
  );
}

async function stat(_: Request, context: Context) {
  const [actions, { spam, ham, fuzzy }] = await Promise.all([actionCounts(context), context.learning.status()]);
  const countOf = (...names: string[]): number => names.reduce((sum, name) => sum + (actions[name] ?? 0), 0);
  return {
    version: VERSION,
    uptime: Math.round(process.uptime()),
    read_only: false,
    scanned: countOf(...Object.keys(actions)),
    learned: spam + ham,
    actions,
    spam_count: countOf("reject", "rewrite subject", "add header"),
    ham_count: countOf("no action"),
    statfiles: [
      { symbol: "BAYES_SPAM", type: "postern", revision: spam },
      { symbol: "BAYES_HAM", type: "postern", revision: ham },
    ],
    total_learns: spam + ham,
    fuzzy_hashes: { local: fuzzy },
  };
}

async function counters(_: Request, context: Context): Promise<object> {
  return (await rulesWithCounts(context)).rules.map(({ name, score, runs = 0, hits = 0, milliseconds = 0 }) => ({
    symbol: name,
    weight: score,
    frequency: runs && hits / runs,
    frequency_stddev: 0,
    hits,
    time: runs && milliseconds / runs / 1000,
  }));
}
