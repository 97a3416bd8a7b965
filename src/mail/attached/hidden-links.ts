// The links that `Message.links` lacks: those in attached files, in QR codes and behind redirectors.
import { once } from "../../util/memoize.js";
import { decodeCharset } from "../charsets.js";
import { collectLinks, type LinkSource } from "../links.js";
import { redirectTargets } from "../redirects.js";
import { hostsOfAddressesIn } from "../text-addresses.js";
import { bothEnds, fairShare } from "../texts.js";
import type { Link, Message } from "../types.js";
import { readCalendar } from "./calendar.js";
import { type AttachedFile, attachedTo } from "./files.js";
import { MAX_LINKS_PER_FILE, MAX_MARKUP_BYTES } from "./limits.js";
import { contentsOf } from "./open-files.js";
import { linksOfPage } from "./pages.js";

/** The links that were found in one place. */
export interface HiddenLinks {
  /** In words, such as "in scan.pdf" or "behind www.google.com". */
  readonly where: string;
  readonly links: readonly Link[];
  /** The hosts of the mail addresses there. */
  readonly addressHosts: readonly string[];
  readonly source: "file" | "code" | "redirect";
  readonly file: AttachedFile | undefined;
}

const MARKUP = new Set(["page", "calendar", "text"]);

/** Call `openFiles` first, or PDFs and QR codes are missing. */
export const hiddenLinksOf = once((message: Message): HiddenLinks[] => {
  const found = linksInFiles(message);
  const behind = [{ links: message.links, where: "", file: undefined }, ...found].flatMap(({ links, where, file }) =>
    [...redirectTargets(links)].map(([host, targets]): HiddenLinks => {
      const targetLinks = linksIn({ runningText: "", targets });
      return {
        where: `behind ${host} ${where}`.trim(),
        links: targetLinks,
        addressHosts: [],
        source: "redirect",
        file,
      };
    }),
  );
  return [...found, ...behind];
});

function linksInFiles(message: Message): HiddenLinks[] {
  const { files } = attachedTo(message);
  if (files.length === 0) return [];
  const sizes = files.filter(({ format }) => MARKUP.has(format)).map(({ content }) => content().length);
  const share = fairShare(sizes, MAX_MARKUP_BYTES);
  const found: HiddenLinks[] = [];
  for (const file of files) {
    const add = (source: HiddenLinks["source"], where: string, linkSource: LinkSource): void => {
      const links = linksIn(linkSource);
      const addressHosts = hostsOfAddressesIn(linkSource);
      if (links.length + addressHosts.length > 0) found.push({ where, links, addressHosts, source, file });
    };
    const contents = contentsOf(message, file);
    if (MARKUP.has(file.format)) add("file", `in ${file.place}`, sourceOf(file, share));
    if (!contents) continue;
    add("code", `in a QR code in ${file.place}`, sourceOfCodes(contents.codes));
    add("file", `in ${file.place}`, { runningText: contents.text, targets: contents.targets });
  }
  return found;
}

function sourceOf({ format, content, charset }: AttachedFile, share: number): LinkSource {
  const bytes = bothEnds(content(), share);
  if (format === "calendar") return { runningText: readCalendar(bytes, charset).text };
  const text = decodeCharset(bytes, charset);
  return format === "page" ? linksOfPage(text) : { runningText: text };
}

/** A phone also opens a code that holds a host and a path without a scheme. */
function sourceOfCodes(codes: readonly string[]): LinkSource {
  return {
    runningText: codes.map((code) => code.replace(/^(?=[\w.-]{1,253}\.[a-z]{2,24}\/)/i, "https://")).join("\n"),
  };
}

/** Past the limit, one link stays for each domain. */
function linksIn(source: LinkSource): Link[] {
  const links = collectLinks([source], { limitsHit: new Set(), defects: new Set() });
  if (links.length <= MAX_LINKS_PER_FILE) return links;
  const byDomain = new Map(links.toReversed().map((link) => [link.domain, link]));
  return links.filter((link) => byDomain.get(link.domain) === link).slice(0, MAX_LINKS_PER_FILE);
}
