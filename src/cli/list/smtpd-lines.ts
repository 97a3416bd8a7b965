// The lines that smtpd.conf needs for the managed lists.
import { tableAddresses } from "../../lists/addresses.js";
import { createLists, served } from "../../lists/list.js";
import type { ListsConfig } from "../../lists/schema.js";

export interface TableFiles {
  readonly addresses: string;
  readonly recipients: string;
}

interface Site {
  /** The filter's. */
  readonly user?: string;
  readonly filter?: string;
  /** How the site's other mail leaves, such as `relay host "…"`. */
  readonly relay?: string;
  /** Without them, the tables stand in smtpd.conf itself. */
  readonly files?: TableFiles;
}

/** What smtpd.conf needs for the managed lists: nothing if there are none. */
export function smtpdLines(config: ListsConfig, site: Site = {}): string[] {
  const { user = "_smtpd", filter = "postern", relay = "relay", files } = site;
  const { lmtp_socket: socket, smtp_server: server, delimiter } = config.lists;
  const lists = served(createLists(config));
  if (lists.length === 0) return [];
  const [, host, port] = /^\[?(.+?)\]?:(\d+)$/.exec(server) ?? [];
  const entries = lists.flatMap(tableAddresses).map((address) => `  "${address}" = "${user}"`);
  const recipients = lists.flatMap(tableAddresses).map((address) => `  "${address}"`);
  // In 6.8, a table goes on to the next line only after a backslash.
  const table = (name: string, lines: string[], file: string | undefined): string[] =>
    file ? [`table "${name}" "file:${file}"`] : `table "${name}" { \\\n${lines.join(", \\\n")} }`.split("\n");
  return [
    ...(delimiter === "+" ? [] : [`smtp sub-addr-delim "${delimiter}"`]),
    ...table("list-addresses", entries, files?.addresses),
    // Not the whole domain, which may have mailboxes too.
    ...table("list-recipients", recipients, files?.recipients),
    `listen on ${host} port ${port} tag LISTS filter "${filter}"`,
    `action "lists" lmtp "${socket}" rcpt-to virtual <list-addresses>`,
    `action "list-copies" ${relay}`,
    "# Before the rules for your own domains:",
    'match from any for rcpt-to <list-recipients> action "lists"',
    "# After them:",
    'match tag LISTS from local for any action "list-copies"',
  ];
}
