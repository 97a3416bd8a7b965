import { open, rm } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { Command } from "commander";
import { importStore } from "../store/backup/import.js";
import type { OpenedStore } from "../store/open.js";
import { holding, rightsFor } from "../util/privileges.js";
import { reasonOf } from "../util/reason.js";
import { syncFolder } from "../util/sync-folder.js";
import { describeTotals, isStdout, withBackup, writeBackup } from "./backup/file.js";
import { type ConfigOptions, configOption, examples } from "./options.js";
import { withStore } from "./with-store.js";

const EXPORTS = ["store export /var/backups/postern.jsonl", "store export | gzip > postern.jsonl.gz"];
const IMPORTS = [
  "store import --replace /var/backups/postern.jsonl",
  "store export -c old.conf | postern store import -c new.conf -",
];

export function storeCommand(): Command {
  const store = new Command("store").description(
    "export, import or copy the store alone, without keys and configuration",
  );
  store
    .command("export")
    .description("write all that the store holds to a file; the filter may go on running")
    .argument("[file]", 'where to write it, with mode 600; "-" is standard output', "-")
    .addOption(configOption())
    .addHelpText("after", examples(...EXPORTS))
    .action(async (path: string, options: ConfigOptions) => {
      if (path === "-" && process.stdout.isTTY) throw new Error("Name a file for the backup, or pipe it somewhere.");
      const totals = await withStore(options, "read", (opened) => writeBackup(path, opened));
      (isStdout(path) ? console.error : console.log)(`Exported ${describeTotals(totals)}.`);
    });
  store
    .command("import")
    .description("check an export or a backup, then fill the store from it")
    .argument("<file>", 'the export or backup; "-" is standard input')
    .addOption(configOption())
    .option("--replace", "discard what the store holds now")
    .addHelpText("after", examples(...IMPORTS))
    .action(async (path: string, options: ConfigOptions & { replace?: boolean }) => {
      const totals = await withStore(options, "command", (opened) =>
        withBackup(path, "The store was not changed.", (file) => importStore(opened, file, options.replace === true)),
      );
      console.log(`Imported ${describeTotals(totals)}. Restart smtpd if it is running.`);
    });
  store
    .command("copy")
    .description("check the SQLite file, and write a compact copy of it; the filter may go on running")
    .argument("<file>", "a new file, which gets mode 600")
    .addOption(configOption())
    .addHelpText("after", examples("store copy /var/backups/postern.db"))
    .action(async (path: string, options: ConfigOptions) => {
      await withStore(options, "read", async (opened, config) => {
        if (config.redis) throw new Error('The store is in Redis. Use "postern store export".');
        await copyTo(resolve(path), opened);
      });
      console.log(`Copied the store to ${path}.`);
    });
  return store.addHelpText("after", examples(...EXPORTS, ...IMPORTS));
}

async function copyTo(path: string, store: OpenedStore): Promise<void> {
  const rights = rightsFor(path);
  const file = await holding(rights, () => open(path, "wx", 0o600)).catch((error) => {
    throw new Error(`${path} cannot be made (${reasonOf(error)}). Name a new file in a folder that you may write to.`);
  });
  try {
    await store.breaker.run("read", async (backend) => backend.copyTo?.(path, rights));
    await holding(rights, () => file.sync().then(() => syncFolder(dirname(path))));
  } catch (error) {
    await holding(rights, () => rm(path, { force: true }));
    throw error;
  } finally {
    await file.close();
  }
}
