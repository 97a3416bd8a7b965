// Does mail to postmaster and root reach anyone?
import { at, type Finding, findingsOf } from "./finding.js";
import { type End, endsOf, hasOption, systemUsers, tableOf, type User } from "./smtpd-conf/aliases.js";
import type { SmtpdConf } from "./smtpd-conf/conf.js";
import { shellWord } from "./smtpd-conf/proc-exec.js";
import { type Client, isOpenToStrangers } from "./smtpd-conf/routing.js";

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
  if (gaps.length === 0) return [ok("no alias is missing for postmaster or root")];
  return gaps.map(({ text, fix }) => fault(text, fix));
}

/** One for each thing to mend. A domain that no rule takes is left to `checkDelivery`. */
export function aliasGaps(conf: SmtpdConf, domains: readonly string[], users = systemUsers()): AliasGap[] {
  const stranger: Client = { from: "stranger", tag: conf.listeners.find(isOpenToStrangers)?.tag };
  const socket: Client = { from: "socket", tag: conf.listeners.find(({ on }) => on === undefined)?.tag };
  const asked = [
    ...domains.map((domain): [Client, string] => [stranger, `postmaster@${domain}`]),
    [socket, `root@${conf.serverName}`] as const,
  ];
  const gaps = new Map<string, AliasGap>();
  for (const [client, address] of asked) {
    for (const end of endsOf(conf, users, client, address)) {
      const gap = gapOf(end, address, conf, users);
      if (gap && !gaps.has(gap.fix)) gaps.set(gap.fix, gap);
    }
  }
  return [...gaps.values()];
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
      fix: `Declare "table aliases file:/etc/aliases", add "alias <aliases>" to ${at(action.statement)}, and give that file lines for root and postmaster.`,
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
    ...(reader ? [] : [`useradd -m ${NEW_USER}`]),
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
