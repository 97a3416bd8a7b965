// The lines for smtpd.conf, fitted to the one that is there.
import { at } from "../doctor/finding.js";
import { inPackage } from "../doctor/host.js";
import type { Listener, SmtpdConf } from "../doctor/smtpd-conf/conf.js";
import { hasPostern, posternFilterName, posternPrograms, runs } from "../doctor/smtpd-conf/proc-exec.js";
import { isOnNetwork } from "../doctor/smtpd-conf/routing.js";
import { isWord } from "../doctor/smtpd-conf/statements.js";

const ANY_LISTENER = 'listen on 0.0.0.0 filter "postern"';
const SOCKET = 'listen on socket filter "postern"';
const FILTER_OPTION = /\sfilter\s+("[^"]*"|'[^']*'|\{[^}]*\}|\S+)/;
/** What the packages ship has a table or two, a listener, and a few actions and rules. */
const MAX_STOCK_STATEMENTS = 10;

export function smtpdStep(conf: SmtpdConf | undefined, filterLine: string, domains: readonly string[]): string {
  if (!conf) {
    const lead = 'In smtpd.conf, put the first line above the listeners, and give each listener filter "postern":';
    return `${lead}\n\n${[filterLine, ANY_LISTENER, SOCKET].join("\n")}`;
  }
  const whole = completed(conf, filterLine, domains);
  if (whole) {
    const lead = `${conf.file} takes no mail from outside yet. Replace all that it holds with the lines below.`;
    const more = `TLS and logins on port 587 need a certificate: see ${inPackage("smtpd.conf.example")}.`;
    return `${lead}\n${more}\n\n${whole.join("\n")}`;
  }

  const isDeclared = posternPrograms(conf).length > 0;
  const bare = conf.listeners.filter((listener) => !hasPostern(listener));
  if (bare.length === 0)
    return `${conf.file} runs Postern on every listener already. The line for this set-up is:\n\n${filterLine}`;
  const lines = [...(isDeclared ? [] : [filterLine]), ...new Set(bare.flatMap((listener) => filtered(listener, conf)))];
  const places = bare.flatMap(({ statement }) => (statement ? at(statement) : []));
  const lead = places.length > 0 ? `Replace the listen lines at ${places.join(", ")} with:` : `Add to ${conf.file}:`;
  return `${lead}\n\n${lines.join("\n")}`;
}

/** The listener's line with Postern in it, after the chain that this may need. */
function filtered({ statement, filter, programs }: Listener, conf: SmtpdConf): string[] {
  const postern = posternFilterName(conf);
  const source = statement?.source ?? "listen on socket";
  if (filter === undefined) return [`${source} filter "${postern}"`];
  const declared = conf.statements.find(({ tokens }) => isWord(tokens[0], "filter") && tokens[1]?.text === filter);
  const isChain = isWord(declared?.tokens[2], "chain");
  // Chains do not nest.
  const links = isChain ? (declared?.tokens.map(({ text }) => text).slice(3) ?? []) : [filter];
  const superseded = programs.filter((program) => runs(program, "filter-rspamd", "filter-dkimsign"));
  const kept = links.filter((name) => conf.filters.get(name)?.every((program) => !superseded.includes(program)));
  const name = kept.length > 0 ? `${filter}-${postern}` : postern;
  const chain = `filter "${name}" chain { ${[...kept, postern].map((link) => `"${link}"`).join(", ")} }`;
  const line = FILTER_OPTION.test(source) ? source.replace(FILTER_OPTION, () => ` filter "${name}"`) : source;
  return kept.length > 0 ? [chain, line] : [line];
}

/** A whole file in place of one that is still as its package shipped it. */
function completed(conf: SmtpdConf, filterLine: string, domains: readonly string[]): string[] | undefined {
  const { statements, listeners, actions } = conf;
  const mailbox = actions.find(({ method }) => method === "maildir" || method === "mbox");
  const isStock =
    statements.length <= MAX_STOCK_STATEMENTS &&
    statements.every(
      ({ origin, tokens }) => origin.file === conf.file && isWord(tokens[0], "table", "listen", "action", "match"),
    ) &&
    listeners.every((each) => !isOnNetwork(each) && (each.statement?.tokens.length ?? 3) === 3);
  if (!isStock || !mailbox) return undefined;
  const written = (keyword: string): string[] =>
    statements.filter(({ tokens }) => isWord(tokens[0], keyword)).map(({ source }) => source);
  return [
    ...written("table"),
    ...[filterLine, ANY_LISTENER, SOCKET],
    ...written("action").map((line) => line.replace(/ maildir(?= alias |$)/, "$& junk")),
    ...domains.map((domain) => `match from any for domain "${domain}" action "${mailbox.name}"`),
    ...written("match"),
  ];
}
