// The text that puts new lists into a configuration.
import { join } from "node:path";
import * as z from "zod";
import { listErrors } from "../../lists/check.js";
import { type ImportedList, type ImportOptions, listBlock } from "../../lists/import/imported.js";
import { type ListsConfig, listsShape } from "../../lists/schema.js";
import type { Config } from "../../settings/schema.js";

/** What is to be added to the configuration. */
export interface Addition {
  readonly shared: Partial<ListsConfig["lists"]>;
  readonly lists: readonly ImportedList[];
}

export function additionFor(
  lists: readonly ImportedList[],
  config: Config,
  leftOut: ImportOptions["leftOut"],
): Addition {
  const isKnown = ({ address }: ImportedList): boolean => Object.hasOwn(config.list, address);
  for (const { address } of lists.filter(isKnown))
    leftOut(`the settings of ${address}: the configuration has that list`);
  const fresh = lists.filter((list) => !isKnown(list));
  const { lmtp_socket: socket, route } = config.lists;
  if (fresh.length === 0) return { shared: {}, lists: [] };
  // Naming the socket must not take the members from the lists that smtpd's aliases serve.
  const keepsAliases = !socket && !route && Object.keys(config.list).length > 0;
  const robots = new Set(fresh.flatMap((list) => list.robot ?? []));
  for (const { address } of lists) robots.delete(address);
  const [robot] = config.lists.robot ? [config.lists.robot] : robots;
  for (const other of robots) if (other !== robot) leftOut(`commands to ${other}: lists.robot is ${robot}`);
  const shared: Addition["shared"] = {
    ...(!socket && { lmtp_socket: join(config.state_dir, "lists.sock") }),
    ...(keepsAliases && { route: "alias" }),
    ...(robot && !config.lists.robot && { robot }),
  };
  const own = keepsAliases || route === "alias" ? { route: "managed" } : {};
  return { shared, lists: fresh.map((list) => ({ ...list, settings: { ...list.settings, ...own } })) };
}

export function textOf({ shared, lists }: Addition): string {
  if (lists.length === 0) return "";
  const settings = Object.entries(shared).map(([key, value]) => `${key} = ${JSON.stringify(value)};`);
  return `\n${settings.length > 0 ? `lists { ${settings.join(" ")} }\n` : ""}${lists.map(listBlock).join("")}`;
}

export function errorsFrom({ shared, lists }: Addition, config: Config): string[] {
  const blocks = Object.fromEntries(lists.map(({ address, settings }) => [address, settings]));
  const { data, error } = z.object(listsShape).safeParse({ lists: shared, list: blocks });
  if (error) return error.issues.map(({ path, message }) => `${path.join(" ")}: ${message}`);
  const merged = { lists: { ...config.lists, ...shared }, list: { ...config.list, ...data.list } };
  const old = new Set(listErrors(config).map(([, text]) => text));
  return listErrors(merged).flatMap(([, text]) => (old.has(text) ? [] : text));
}
