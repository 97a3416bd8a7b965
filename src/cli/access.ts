// `postern allow` and `postern block`.
import { Command } from "commander";
import { parse } from "tldts";
import { accessWarning } from "../scan/access-advice.js";
import { type AccessEntry, accessEntries } from "../state/access.js";
import { readAccessEntry } from "../state/access-entry.js";
import { printable } from "../util/printable.js";
import { shellWord } from "../util/shell-word.js";
import { type ConfigOptions, configOption, examples } from "./options.js";
import { withStore } from "./with-store.js";

const MAX_NOTE = 200;

type Kind = AccessEntry["kind"];

interface AccessOptions extends ConfigOptions {
  readonly list?: boolean;
  readonly remove?: boolean;
  readonly json?: boolean;
  readonly note?: string;
  readonly unauthenticated?: boolean;
}

export function allowCommand(): Command {
  return accessCommand("allow")
    .description("let a sender's mail in, whatever its score")
    .option("--unauthenticated", "for a sender who has neither SPF nor DKIM; it lets in a forger of that sender too");
}

export function blockCommand(): Command {
  return accessCommand("block").description("refuse a sender's mail");
}

function accessCommand(kind: Kind): Command {
  return new Command(kind)
    .argument("[entry...]", "addresses, domains (with their subdomains), IP addresses or networks")
    .addOption(configOption())
    .option("-l, --list", "list the entries; the same as naming none")
    .option("-r, --remove", "remove these entries")
    .option("--note <text>", "why, for the list")
    .option("--json", "list a line of JSON for each entry")
    .addHelpText(
      "after",
      examples(`${kind} sam@example.net example.com 192.0.2.0/24`, `${kind} --list`, `${kind} --remove example.com`),
    )
    .action((typed: string[], options: AccessOptions) => {
      // As a domain, a bare word would be a top-level one, and these are none.
      const verb = ["add", "list", "remove"].find((word) => word === typed[0]);
      const entries = typed.slice(verb ? 1 : 0).map(readAccessEntry);
      if (verb === "list" || options.list || (typed.length === 0 && !options.remove)) return list(kind, options);
      if (entries.length === 0) throw new Error("Name an address, a domain or a network.");
      if (verb === "remove" || options.remove) return remove(kind, entries, options);
      const word = typed.slice(verb ? 1 : 0).find(isStrayWord);
      if (word) {
        throw new Error(
          `"${word}" is no top-level domain; if it is one of yours, write ".${word}". To take entries off, use --remove.`,
        );
      }
      return add(kind, entries, options);
    });
}

/** Else "postern allow delete example.net" would allow both. */
function isStrayWord(typed: string): boolean {
  return /^[\w-]+$/.test(typed) && !parse(`name.${typed}`).isIcann;
}

function list(kind: Kind, options: AccessOptions): Promise<void> {
  return withStore(options, "read", async (store) => {
    const entries = (await accessEntries(store).all()).filter((entry) => entry.kind === kind);
    for (const found of entries) {
      const { added, entry, unauthenticated, note } = found;
      const columns = [added.slice(0, 10), entry, unauthenticated && "(unauthenticated)", note];
      console.log(options.json ? JSON.stringify(found) : columns.filter(Boolean).join("  "));
    }
    if (entries.length === 0 && !options.json) console.error(`The ${kind} list is empty.`);
  });
}

function add(kind: Kind, entries: readonly string[], options: AccessOptions): Promise<void> {
  const { unauthenticated } = options;
  const note = options.note && printable(options.note, MAX_NOTE);
  return withStore(options, "command", async (store, config) => {
    for (const entry of entries) {
      const old = await accessEntries(store).add({ entry, kind, unauthenticated, note });
      const needsProof = kind === "allow" && !unauthenticated && !entry.includes("/");
      const condition = needsProof ? ", when SPF or DKIM proves that the mail is theirs" : "";
      console.log(`${entry} is ${kind}ed${condition}${old && old.kind !== kind ? `; it was ${old.kind}ed` : ""}.`);
      const warning = accessWarning({ entry, kind, unauthenticated }, config);
      if (warning) console.error(`warning: ${warning} To undo it, run: postern ${kind} --remove ${shellWord(entry)}`);
    }
  });
}

function remove(kind: Kind, entries: readonly string[], options: AccessOptions): Promise<void> {
  return withStore(options, "command", async (store) => {
    for (const entry of entries) {
      if (await accessEntries(store).remove(entry, kind)) {
        console.log(`${entry} is no longer ${kind}ed.`);
      } else {
        console.error(`${entry} is not on the ${kind} list. "postern ${kind} --list" shows what is.`);
        process.exitCode = 1;
      }
    }
  });
}
