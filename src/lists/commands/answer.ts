// Reads a message to one of the command addresses, acts on it, and answers.

import { parseMessage } from "../../mail/message.js";
import type { Message } from "../../mail/types.js";
import { readableText } from "../../mail/written-text.js";
import { dayOf } from "../../util/day.js";
import { printable } from "../../util/printable.js";
import { commandAddress, plainAddress, type Target } from "../addresses.js";
import { DAY, HOUR } from "../defaults.js";
import { queueNotice } from "../delivery/task-queue.js";
import type { Ticket } from "../handoff-headers.js";
import { type List, withoutTag } from "../list.js";
import { leaveByToken } from "../members/members.js";
import { isProven } from "../moderation/moderation-queue.js";
import { readDecision } from "../moderation/reply.js";
import { incrementCounter } from "../rate-counters.js";
import { type ListContext, membersOf, messagesIn } from "../tables.js";
import type { TemplateName } from "../templates/en.js";
import { isOwnTemplate, render } from "../templates/render.js";
import { heldIdIn, isModerationCode } from "../token-check.js";
import { ANY_READER, leaveToken, secretOf } from "../tokens.js";
import { type Command, formatCommand, parseCommand, readCommands } from "./parse.js";
import { dropRequest, findRequest, openRequest } from "./requests.js";
import { type Caller, NEEDS_PROOF, runCommand } from "./run.js";

/** In one `notice_interval`. Mail that may be forged has an allowance of its own, so it cannot use up the true one. */
const MAX_MESSAGES = { proven: 50, unproven: 5 };
/** Limits the backscatter from forged From lines, for one mailbox and for all together. */
const MAX_UNPROVEN = { eachDay: 10, allEachHour: 100 };
const MAX_ECHO = 80;
const MAX_ASKED_AGAIN = 2;
const WISHES: Partial<Record<Command["verb"], TemplateName>> = {
  subscribe: "wish_subscribe",
  unsubscribe: "wish_unsubscribe",
  suspend: "wish_suspend",
  resume: "wish_resume",
  digest: "wish_digest",
  nodigest: "wish_nodigest",
  ownposts: "wish_ownposts",
  noownposts: "wish_noownposts",
};

/** Gives the commands as they were understood, for the log. */
export async function answerCommands(context: ListContext, target: Target, message: Message, ticket: Ticket) {
  const { list: at, purpose, argument } = target;
  const hasLeaveToken = purpose === "unsubscribe" && argument !== "";
  if (hasLeaveToken && argument !== leaveToken(await secretOf(context.store), at, ANY_READER)) {
    return (await leaveByToken(context, at, argument)) ? "unsubscribe by token" : "unsubscribe of no member";
  }
  const address = plainAddress(message.from?.address ?? "") ?? "";
  const caller: Caller = { address, isProved: ticket.proof === "login", adminOf: ticket.adminOf ?? [] };
  const read = purpose === "moderate" ? decisionIn : commandsIn;
  const commands = (await read(context, hasLeaveToken ? { ...target, argument: "" } : target, message)).map(
    (command) => {
      const isOwnJoin = ["subscribe", "writeonly"].includes(command.verb) && command.address === undefined;
      return isOwnJoin && message.from?.name ? { ...command, name: printable(message.from.name, MAX_ECHO) } : command;
    },
  );
  const isTrusted = isProven(ticket) || caller.adminOf.length > 0;
  const isOverLimit = caller.adminOf.length === 0 && (await isTooMany(context, at, address, isTrusted));
  // A token lets forged and automatic mail in, which must not make us write to strangers.
  const isStranger = hasLeaveToken && !isTrusted && !(await membersOf(context.store, at).get(address));
  const isSilent = isOverLimit || isStranger || address === "";
  if (commands.length > 0) await runAndAnswer(context, at, caller, commands, { echoes: isTrusted, isSilent });
  else if (!isSilent) await askAgain(context, target, address);
  return `${commands.map(({ verb }) => verb).join(",")}${isOverLimit ? " (too many: not answered)" : ""}`;
}

async function isTooMany(context: ListContext, at: List, address: string, isTrusted: boolean): Promise<boolean> {
  const exceeds = async (limit: number, seconds: number, ...what: string[]): Promise<boolean> =>
    (await incrementCounter(context, ["commands", ...what], seconds)) > limit;
  if (isTrusted) return exceeds(MAX_MESSAGES.proven, at.notice_interval, "proven", address);
  const mailbox = withoutTag(address);
  return (
    (await exceeds(MAX_MESSAGES.unproven, at.notice_interval, "unproven", mailbox)) ||
    (await exceeds(MAX_UNPROVEN.eachDay, DAY, "unproven each day", mailbox)) ||
    exceeds(MAX_UNPROVEN.allEachHour, HOUR, "all unproven")
  );
}

async function commandsIn({ lists }: ListContext, { list, purpose, argument }: Target, message: Message) {
  const scope = { at: list, lists };
  if (purpose === "request") return readCommands(scope, message.subject, () => readableText(message.raw));
  const plain = parseCommand(scope, `${purpose} ${argument}`);
  if (plain.verb !== "unknown") return [plain];
  return [
    parseCommand(scope, `${purpose} ${argument || message.subject.replace(new RegExp(`^${purpose} `, "i"), "")}`),
  ];
}

/** For a reply to the notice that asks a moderator. Nothing if it holds no clear decision. */
async function decisionIn(
  context: ListContext,
  { list, argument: code }: Target,
  message: Message,
): Promise<Command[]> {
  // Without a valid code, the answer is that nothing waits.
  if (!(await isModerationCode(context, code))) return [{ verb: "approve", code: "" }];
  const held = await messagesIn(context.store).get(await heldIdIn(context, code));
  const post = held && parseMessage(held);
  const heldText = post ? [post.subject, ...post.texts.map(({ text }) => text)].join("\n") : "";
  const reply = { subject: message.subject, text: await readableText(message.raw) };
  const decision = readDecision({ list, code, heldText }, reply);
  return decision ? [{ verb: decision.verb, code, text: decision.reason }] : [];
}

/** Only so often, as a robot that does not say what it is would answer this too. */
async function askAgain(context: ListContext, { list, argument: code, address: replyTo }: Target, to: string) {
  if ((await incrementCounter(context, ["undecided", code, to], list.hold_time)) > MAX_ASKED_AGAIN) return;
  const values = { approve: commandAddress(list, "approve", code), reject: commandAddress(list, "reject", code) };
  await queueNotice(context, list, "owner_undecided", values, { to, replyTo, isAnswer: true });
}

interface AnswerOptions {
  /** Whether to quote the author's own words. Sent to a forged address, that would be a stranger's spam. */
  readonly echoes: boolean;
  readonly isSilent: boolean;
}

async function runAndAnswer(
  context: ListContext,
  at: List,
  caller: Caller,
  commands: readonly Command[],
  options: AnswerOptions,
) {
  const results: string[] = [];
  const waiting: Command[] = [];
  for (const command of commands) {
    const result =
      command.verb === "confirm"
        ? await confirm(context, at, command.code as string)
        : await runCommand(context, at, caller, command);
    if (result === NEEDS_PROOF) waiting.push(command);
    else if (result) {
      const answer = `> ${quoted(command, options.echoes)}\n${result}`;
      if (options.echoes || !results.includes(answer)) results.push(answer);
    }
  }
  if (options.isSilent) return;
  if (waiting.length > 0) await askToConfirm(context, at, caller.address, waiting);
  if (results.length === 0) return;
  const isRepeat =
    !caller.isProved &&
    caller.adminOf.length === 0 &&
    (await incrementCounter(context, ["answer", caller.address, ...results], at.notice_interval)) > 1;
  if (isRepeat) return;
  await queueNotice(context, at, "answer", { results: results.join("\n\n") }, { to: caller.address, isAnswer: true });
}

/** The command as the answer quotes it. Without `echoes` its address is left out too, as it could carry spam. */
function quoted(command: Command, echoes: boolean): string {
  if (command.verb === "unknown") return echoes ? printable(command.text ?? "", MAX_ECHO) : "...";
  return formatCommand(echoes || !command.address ? command : { ...command, address: "..." });
}

/** The answer goes to the address that was asked, whoever has sent the code. */
async function confirm(context: ListContext, at: List, code: string): Promise<string | undefined> {
  const request = await findRequest(context, code);
  if (!request) return render(at, "expired");
  const caller = { address: request.address, isProved: true, adminOf: [] };
  await runAndAnswer(context, at, caller, request.commands, { echoes: true, isSilent: false });
  await dropRequest(context, request);
  return undefined;
}

/** What members ask for themselves is said in words too. */
function inWords(at: List, command: Command): string {
  const wish = command.address === undefined && !isOwnTemplate(at, "confirm") && WISHES[command.verb];
  return wish ? `${render(at, wish)} (${formatCommand(command)})` : formatCommand(command);
}

async function askToConfirm(context: ListContext, at: List, to: string, commands: readonly Command[]): Promise<void> {
  const request = await openRequest(context, at, to, commands);
  if (!request) return;
  const { code, expires } = request;
  const values = {
    address: to,
    code,
    expires: dayOf(expires),
    commands: commands.map((each) => inWords(at, each)).join("\n"),
  };
  const replyTo = commandAddress(at, "confirm", code);
  await queueNotice(context, at, "confirm", values, { to, replyTo, isAnswer: true }).catch(async (error) => {
    // smtpd will deliver the command again, and that must not pass for a repeat.
    await dropRequest(context, request);
    throw error;
  });
}
