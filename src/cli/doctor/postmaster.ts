// Does mail to postmaster and root reach anyone?
import { shellWord } from "../../util/shell-word.js";
import { localRule } from "../init/smtpd-lines.js";
import { type End, endsOf, hasOption, SYSTEM_ALIASES, systemUsers, tableOf, type User } from "../smtpd-conf/aliases.js";
import type { SmtpdConf } from "../smtpd-conf/conf.js";
import { type Client, isOpenToStrangers, mailboxRule, ruleFor } from "../smtpd-conf/routing.js";
import { at, type Finding, findingsOf } from "./finding.js";

const { ok, fault } = findingsOf("aliases");
const PEOPLE_UIDS = { from: 1000, to: 65_000 };
const NEW_USER = "mailadmin";

export interface AliasGap {
  readonly text: string;
  /** Shell commands, or else a sentence. */
  readonly commands?: readonly string[];
  readonly fix: string;
}

export function checkPostmaster(conf: SmtpdConf, domains: readonly string[], users = systemUsers()): Finding[] {
  const gaps = aliasGaps(conf, domains, users);
  if (gaps.length > 0) return gaps.map(({ text, fix }) => fault(text, fix));
  const isSure = routesOf(conf, domains, users).every(({ end }) => end.kind === "delivered" || end.kind === "relayed");
  return isSure ? [ok("mail to postmaster and root leads to someone")] : [];
}

/** One for each thing to mend. A domain that no rule takes is left to `checkDelivery`. */
export function aliasGaps(conf: SmtpdConf, domains: readonly string[], users = systemUsers()): AliasGap[] {
  const gaps = routesOf(conf, domains, users).flatMap(({ end, address }) => gapOf(end, address, conf, users) ?? []);
  return [...gaps.filter(({ fix }, index) => gaps.findIndex((gap) => gap.fix === fix) === index), ...localGap(conf)];
}

const socketOf = ({ listeners }: SmtpdConf): Client => ({
  from: "socket",
  tag: listeners.find(({ on }) => on === undefined)?.tag,
});

function routesOf(conf: SmtpdConf, domains: readonly string[], users: readonly User[]) {
  const stranger: Client = { from: "stranger", tag: conf.listeners.find(isOpenToStrangers)?.tag };
  const routes = (client: Client, address: string) =>
    endsOf(conf, users, client, address).map((end) => ({ end, address }));
  return [
    ...domains.flatMap((domain) => routes(stranger, `postmaster@${domain}`)),
    ...routes(socketOf(conf), `root@${conf.serverName}`),
  ];
}

/** Cron writes to root at the host's own name. Relayed by MX, that would come back to this host, which refuses it. */
function localGap(conf: SmtpdConf): AliasGap[] {
  const recipient = `root@${conf.serverName}`;
  const rule = ruleFor(conf, { ...socketOf(conf), recipient });
  const model = mailboxRule(conf);
  const action = rule === "unknown" ? undefined : rule?.action;
  if (rule === "unknown" || !model?.action || (action && (action.method !== "relay" || action.target))) return [];
  return [
    {
      text: `mail from cron to ${recipient} is lost: no rule delivers mail for this host's own name`,
      fix: `Add above ${at(model.statement)}: ${localRule(model.action.name)}`,
    },
  ];
}

function gapOf(end: End, address: string, conf: SmtpdConf, users: readonly User[]): AliasGap | undefined {
  if ((end.kind !== "root" && end.kind !== "refused") || !end.action) return undefined;
  const { action } = end;
  const name = end.kind === "root" ? "root" : end.name;
  const text =
    end.kind === "root"
      ? `mail to ${address} is accepted and then lost: root has no alias, and smtpd may not deliver to root's ${action.method}`
      : `mail to ${address} is refused: there is no alias or user "${name}"`;
  const table = tableOf(action, conf);
  if (!table) {
    return {
      text,
      fix: `Declare "table aliases file:${SYSTEM_ALIASES}", add "alias <aliases>" to ${at(action.statement)}, and give that file lines for root and postmaster.`,
    };
  }
  if (!table.path || hasOption(action, "virtual")) {
    return {
      text,
      fix: `In ${table.path ?? at(table.statement)}, lead "${name}" to the address of someone who reads it, and restart smtpd.`,
    };
  }
  const reader = likelyReader(users);
  // Debian's installer leaves the file's last line without its end.
  const commands = [
    ...(reader ? [] : [`${process.platform === "freebsd" ? "pw useradd -m -n" : "useradd -m"} ${NEW_USER}`]),
    `printf '\\n%s\\n' ${shellWord(`${name}: ${reader ?? NEW_USER}`)} >>${shellWord(table.path)}`,
  ];
  return { text, commands, fix: `Name the user who reads that mail, and restart smtpd: ${commands.join("; ")}` };
}

/** The one who called sudo, or else the first person with an account. */
function likelyReader(users: readonly User[]): string | undefined {
  const people = users.filter(
    ({ uid, shell }) => uid >= PEOPLE_UIDS.from && uid < PEOPLE_UIDS.to && !/nologin$|false$/.test(shell),
  );
  return (people.find(({ name }) => name === process.env.SUDO_USER) ?? people[0])?.name;
}
