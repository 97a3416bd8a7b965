// minimalist keeps a folder for each list, with the files config, info, footer, list and list-writers.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseAddresses } from "../../mail/addresses.js";
import { decodeCharset } from "../../mail/charsets.js";
import { parseMessage } from "../../mail/message.js";
import { toCrlf } from "../../mail/new-parts.js";
import { decodeText } from "../../util/decode.js";
import { plainAddress } from "../addresses.js";
import type { NewMember } from "../members/members.js";
import { contentLines, type ImportedList, type ImportOptions } from "./imported.js";
import { type Directive, readDirectives, settingsOf } from "./minimalist-config.js";

const LIST_FILES = ["list", "list-writers", "config", "info", "footer"];
const FLAGS = /^(?:[+\-!\s]|#ms\d+)*$/i;
const MACROS: Readonly<Record<string, string>> = {
  a: "{owner}",
  d: "{domain}",
  l: "{name}",
  o: "{name}-owner@{domain}",
};

export interface MinimalistOptions extends ImportOptions {
  /** minimalist.conf, if it is not in the folder. */
  readonly global?: string;
  readonly domain?: string;
}

/** `folder` is minimalist's directory, the "lists" in it, or one list's. */
export async function readMinimalist(folder: string, options: MinimalistOptions): Promise<ImportedList[]> {
  const isList = (path: string): boolean => LIST_FILES.some((name) => existsSync(join(path, name)));
  const root = existsSync(join(folder, "lists")) ? join(folder, "lists") : folder;
  const inside = readdirSync(root)
    // Such as .git, which has a file "config" too.
    .filter((name) => !name.startsWith("."))
    .sort()
    .map((name) => join(root, name))
    .filter(isList);
  const folders = inside.length > 0 ? inside : [root].filter(isList);
  if (folders.length === 0) throw new Error(`${folder} holds no list: no folder in it has a file "list" or "config".`);

  const globalFile = options.global ?? [join(folder, "minimalist.conf")].find(existsSync);
  if (!globalFile) options.leftOut("the global settings: name minimalist.conf with --global");
  const shared = globalFile ? readDirectives(globalFile) : [];
  const lists: ImportedList[] = [];
  for (const each of folders) {
    if (plainAddress(`${basename(resolve(each))}@example.org`)) lists.push(await readList(each, shared, options));
    else options.leftOut(`${each}: its name cannot start an address. If it is a list, rename it`);
  }
  return lists;
}

async function readList(
  folder: string,
  shared: readonly Directive[],
  options: MinimalistOptions,
): Promise<ImportedList> {
  const at = (name: string): string[] => [join(folder, name)].filter(existsSync);
  const directives = [...shared, ...at("config").flatMap(readDirectives)];
  const last = (wanted: string): string | undefined => directives.findLast(({ key }) => key === wanted)?.value;
  const name = basename(resolve(folder));
  const domain = options.domain ?? last("domain");
  const address = plainAddress(`${name}@${domain}`);
  if (!address)
    throw new Error(
      `${folder}: ${domain ? `${name}@${domain} is no address` : "no file names the list's domain"}. Give the domain with --domain.`,
    );

  const admin = last("admin");
  const named = plainAddress(parseAddresses(admin ?? "")[0]?.address ?? "");
  const owner = named || options.owner || `postmaster@${address.split("@")[1]}`;
  if (admin && !named) options.leftOut(`${folder}: admin is not an address, so the owner is ${owner}`);
  if (at("archive").length > 0) options.leftOut(`${join(folder, "archive")}: the old posts stay where they are`);
  const [footer, info] = ["footer", "info"].map(
    (file) => at(file).map((path) => readProse(path, last("charset"), options))[0],
  );
  const settings = await settingsOf(directives, name, options.leftOut);
  const readers = at("list").flatMap((file) => readMembers(file, options));
  const writers = at("list-writers").flatMap((file) => readMembers(file, options));
  const reads = new Set(readers.map((member) => member.address));
  return {
    address,
    robot: `minimalist@${address.split("@")[1]}`,
    settings: { owner, ...settings, footer: footer?.text, footer_html: footer?.html, info: info?.text },
    members: [
      ...readers,
      ...writers.filter((each) => !reads.has(each.address)).map((each) => ({ ...each, writeOnly: true })),
    ],
  };
}

function readMembers(file: string, { leftOut }: ImportOptions): NewMember[] {
  return contentLines(file, /^#/).flatMap(([line, number]) => {
    const [written = "", flags = ""] = line.split(/>(.*)/);
    const address = plainAddress(written.replace(/.*</, "").trim());
    if (!address) leftOut(`${file}:${number}: ${JSON.stringify(written)} is not an address`);
    else if (!FLAGS.test(flags))
      leftOut(`${file}:${number}: the flags ${JSON.stringify(flags)} are understood only in part`);
    if (!address) return [];
    const mode = flags.includes("-") ? "reader" : flags.includes("+") ? "writer" : undefined;
    const maxSize = Number(/#ms(\d+)/i.exec(flags)?.[1] ?? 0) || undefined;
    return { address, mode, maxSize, suspended: flags.includes("!") ? "request" : undefined };
  });
}

/** A file that starts with "*hdr: " is a MIME part with a header of its own. */
function readProse(
  file: string,
  charset: string | undefined,
  { leftOut }: ImportOptions,
): { text?: string; html?: string } {
  const bytes = readFileSync(file);
  const plain = charset ? decodeCharset(bytes, charset).replace(/^\ufeff/, "") : decodeText(bytes);
  if (!/^\*hdr:/i.test(plain)) return { text: withPlaceholders(plain) };
  const part = toCrlf(bytes.toString("latin1")).replace(/^.*?\*hdr:\s*/i, "");
  const [found] = parseMessage(Buffer.from(part, "latin1")).texts;
  if (!found) leftOut(`${file}: it is neither text nor HTML`);
  return { text: found && withPlaceholders(found.text), html: found?.html && withPlaceholders(found.source) };
}

function withPlaceholders(text: string): string | undefined {
  const literal = text.replace(/\r\n?/g, "\n").replace(/\{\w+\}/g, "{$&}");
  return literal.replace(/\\([adlo])/g, (_, macro: string) => MACROS[macro] as string).trimEnd() || undefined;
}
