// Does what a user asks for by mail. A summary can be forwarded and From can be forged, so its reply address proves
// nothing: the author must have logged in as the user, or else confirm from the user's mailbox.
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { domainOf } from "../mail/addresses.js";
import { automaticKind, isBulk } from "../mail/automatic.js";
import { readableText } from "../mail/written-text.js";
import type { Refusal } from "../smtpd/jobs.js";
import { addressesOfLogin } from "../transaction/outbound.js";
import { ownMailVerdict } from "../transaction/own-mail.js";
import type { Transaction } from "../transaction/transaction.js";
import { refused, type Verdict } from "../transaction/verdict.js";
import { readRequest } from "./read-request.js";
import { lookUp, releaseForUser } from "./release.js";
import { compose, send } from "./send.js";
import { choicesIn, type Grant, issueToken, questionsIn, type Request, revokeToken, type Site } from "./site.js";
import { sendSummaryNow } from "./user-summary.js";
import { requestAddress } from "./users.js";
import {
  choiceAnswer,
  type Letter,
  nowAnswer,
  PLEASE_CONFIRM,
  question,
  type Result,
  releaseAnswer,
} from "./wording.js";

const MAX_QUESTIONS_A_DAY = 10;
const DAY_SECONDS = 86_400;

const refusal = (text: string): Refusal => ({ code: 550, status: "5.7.1", text });
const AUTOMATIC = refusal("This address takes no automatic mail");
const TOO_MANY = refusal("Too many requests were made for this address today");
const NOT_UNDERSTOOD = {
  reply: refusal(
    'No person reads this. In the first line, write only the numbers to release, such as "1 3", or "stop"',
  ),
  confirm: refusal('To confirm, write only "yes" in the first line'),
  bare: refusal('In the subject or the first line, write only "daily", "weekly", "stop" or "now"'),
};

interface Asked {
  readonly user: string;
  readonly token: string | undefined;
  readonly grant: Grant | undefined;
  readonly mail: Transaction;
  readonly timeoutMs: number;
  readonly log: Logger;
}

export async function answerRequest(site: Site, asked: Asked): Promise<Verdict> {
  const { user, token = "", grant, mail } = asked;
  const { job, message } = mail;
  const refuse = (reply: Refusal): Verdict => refused("summary request: refused", reply);
  const answer = (summary: string, letter: Letter): Verdict =>
    ownMailVerdict(mail, compose(site, letter, { to: user }), `summary request: ${summary}`);

  if (automaticKind(message.headers, job.session.sender ?? "") || isBulk(message.headers)) return refuse(AUTOMATIC);
  const text = await readableText(job.message);
  const request = readRequest(text, message.subject ?? "", domainOf(site.config.from ?? user));
  if (grant?.kind === "confirm") {
    if (request !== "yes") return refuse(NOT_UNDERSTOOD.confirm);
    const letter = await fulfil(site, asked, grant.request);
    await revokeToken(site, token);
    return answer(`${grant.request.kind}, confirmed`, letter);
  }
  if (!request || request === "yes" || (request.kind === "release" && !grant))
    return refuse(NOT_UNDERSTOOD[grant ? "reply" : "bare"]);
  // A right to send as a whole domain is no right to read it, so only single addresses count.
  if (addressesOfLogin(job.session, site.settings).includes(user))
    return answer(request.kind, await fulfil(site, asked, request));
  if (!(await askToConfirm(site, asked, request))) return refuse(TOO_MANY);
  return answer(`${request.kind}, to be confirmed`, PLEASE_CONFIRM);
}

async function fulfil(site: Site, asked: Asked, request: Request): Promise<Letter> {
  const { user, grant } = asked;
  if (request.kind === "release") return releaseAnswer(await releaseAll(site, grant as Grant, request.numbers, asked));
  if (request.kind === "now") return nowAnswer(user, await sendSummaryNow(site, user));
  await choicesIn(site.store).put(user, request.kind);
  return choiceAnswer(user, request.kind, requestAddress(site.config, user));
}

/** One after the other, as each may be big. What is not begun in time is left for another reply. */
async function releaseAll(site: Site, grant: Grant, numbers: readonly number[], { timeoutMs, log }: Asked) {
  const results: Result[] = [];
  const late = sleep(timeoutMs, undefined, { ref: false });
  for (const number of numbers) {
    const result = await Promise.race([releaseForUser(site, grant, number, log), late]);
    results.push(result ?? { number, outcome: "busy" });
    if (!result) break;
  }
  return [...results, ...numbers.slice(results.length).map((number): Result => ({ number, outcome: "later" }))];
}

/** The question is a mail of its own: the author of the request can have smtpd return a copy of the answer (DSN). */
async function askToConfirm(site: Site, { user, grant, mail }: Asked, request: Request): Promise<boolean> {
  const day = Math.floor(site.now().getTime() / 1000 / DAY_SECONDS);
  const mayAsk = await questionsIn(site.store).update(`${day} ${user}`, (count = 0) =>
    count < MAX_QUESTIONS_A_DAY ? { value: count + 1, ttlSeconds: DAY_SECONDS } : undefined,
  );
  if (!mayAsk) return false;
  const confirm: Grant = { kind: "confirm", address: user, ids: grant?.ids ?? [], request };
  const wanted = [];
  for (const number of request.kind === "release" ? request.numbers : [])
    wanted.push({ number, message: (await lookUp(site, confirm, number)).message });
  const replyTo = requestAddress(site.config, user, await issueToken(site, confirm));
  await send(site, question(user, mail.message.from?.address ?? "nobody", request, wanted), { to: user, replyTo });
  return true;
}
