import type { FileHandle } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import type { Account } from "../../auth/signing/keygen.js";
import { loadConfig } from "../../config/load.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { addTo, noTotals, type Totals } from "../../store/backup/format.js";
import { checkRoom, holdsData, importStore } from "../../store/backup/import.js";
import { BadBackup, formatOf, readBackup } from "../../store/backup/read.js";
import { type OpenedStore, openStore } from "../../store/open.js";
import { makeStateDir } from "../../store/owner.js";
import { consoleLog } from "../../util/log.js";
import { reasonOf } from "../../util/reason.js";
import { askFilters } from "../ask-filters.js";
import { defaultConfigFile } from "../doctor/host.js";
import { type ConfigOptions, configCommand } from "../options.js";
import { withStore } from "../with-store.js";
import { describeTotals, withBackup, writeBackup } from "./file.js";
import { newFilterUser } from "./owners.js";
import { FileWriter, type Placement, placeFiles, replacesSomething } from "./restore-files.js";
import { type SavedFile, type Site, siteLinesSchema } from "./site-format.js";

interface RestoreOptions extends ConfigOptions {
  readonly replace?: boolean;
  readonly outside?: boolean;
  readonly filesOnly?: boolean;
  readonly owner?: string;
}

const UNTOUCHED = "Nothing was changed.";

export function restoreCommand(): Command {
  return configCommand(
    "restore",
    "restore /var/backups/postern.backup",
    "restore --replace /var/backups/postern.backup",
  )
    .description('check a file from "postern backup", then put back the store, the keys and the configuration')
    .argument("<file>", 'the backup; "-" is standard input')
    .option("--replace", "replace files and a store that are there, and keep a copy of them")
    .option("--outside", "also write the files that lie outside the configuration's folder")
    .option("--files-only", "leave the store as it is")
    .option("--owner <user>", "the user that the filter runs as (default: smtpd's, when run as root)")
    .action((path: string, options: RestoreOptions) => withBackup(path, UNTOUCHED, (file) => restore(file, options)));
}

async function restore(backup: FileHandle, options: RestoreOptions): Promise<void> {
  const { site, files, totals } = await readSite(backup);
  const configFile = resolve(options.config ?? defaultConfigFile());
  const filter = newFilterUser(site, options.owner);
  const placements = placeFiles(site, files, configFile, filter);
  checkAllowed(placements, configFile, options);
  const stateInUse = stateDirOf(configFile);
  if (stateInUse && !options.filesOnly) await checkStopped(stateInUse);

  const keptName = `before-restore-${new Date().toISOString().replace(/[-:]/g, "").replace("T", "-")}`;
  const keptFiles = join(dirname(configFile), keptName);
  const writer = new FileWriter();
  let keptStore: string | undefined;
  let isImporting = false;
  try {
    await writer.writeAll(placements, keptFiles);
    const config = { config: site.config ? configFile : options.config };
    const { state_dir } = loadConfig(config.config, configSchema).values;
    if (options.filesOnly) makeStateDir(state_dir, filter);
    else {
      await prepareStateDir(state_dir, filter);
      await withStore(config, "command", async (store, values) => {
        if (await wouldReplace(store, totals, options)) keptStore = await keepStore(values, keptName);
        isImporting = true;
        await importStore(store, backup, true);
      });
    }
  } catch (error) {
    if (isImporting) {
      const earlier = keptStore ? ` The earlier store is in ${keptStore}.` : "";
      throw new Error(`The files are restored, but the store is not: ${reasonOf(error)}.${earlier}`);
    }
    await writer.undo();
    throw new Error(`${reasonOf(error)}\n${UNTOUCHED}`);
  }

  console.log(options.filesOnly ? "Restored these files:" : `Restored ${describeTotals(totals)}, and these files:`);
  for (const { path } of placements) console.log(`  ${path}`);
  if (site.config && dirname(site.config) !== dirname(configFile)) {
    console.log(`In the configuration, paths under ${dirname(site.config)} now lead to ${dirname(configFile)}.`);
  }
  if (placements.some(replacesSomething)) console.log(`The files that were replaced are kept in ${keptFiles}.`);
  if (keptStore) console.log(`The store that was replaced is kept in ${keptStore}, for "postern store import".`);
  console.log('Now run "postern check", start or restart smtpd, and run "postern doctor".');
}

/** Reads the backup to its end, so that damage shows before anything is changed. */
async function readSite(backup: FileHandle): Promise<{ site: Site; files: SavedFile[]; totals: Totals }> {
  const format = await formatOf(backup);
  if (!format) throw new BadBackup('is not a file from "postern backup". If it is compressed, unpack it');
  if (format.kind !== "postern_site") throw new BadBackup('holds only a store. Use "postern store import"');
  const lines: unknown[] = [];
  const totals = noTotals();
  for await (const line of readBackup(backup, (siteLine) => lines.push(siteLine))) addTo(totals, line);
  const [site, ...files] = siteLinesSchema.safeParse(lines).data ?? [];
  if (!site) throw new BadBackup("is damaged: it names a file, an owner or a mode that cannot be");
  return { site, files, totals };
}

function checkAllowed(placements: readonly Placement[], configFile: string, options: RestoreOptions): void {
  const listed = (some: readonly Placement[]): string => some.map(({ path }) => `\n  ${path}`).join("");
  const outside = options.outside ? [] : placements.filter(({ isOutside }) => isOutside);
  const replaced = options.replace ? [] : placements.filter(replacesSomething);
  const objections = [
    outside.length > 0 &&
      `These files lie outside ${dirname(configFile)}. If you expect them, add --outside:${listed(outside)}`,
    replaced.length > 0 &&
      `These files are here with other content. Add --replace, which keeps a copy of them:${listed(replaced)}`,
  ].filter(Boolean);
  if (objections.length > 0) throw new Error([...objections, UNTOUCHED].join("\n"));
}

/** Undefined if the configuration is missing or faulty, which may be why it is being restored. */
function stateDirOf(configFile: string): string | undefined {
  try {
    return loadConfig(configFile, configSchema).values.state_dir;
  } catch {
    return undefined;
  }
}

/** What a filter took in meanwhile would be neither in the new store nor in the copy of the old. */
async function checkStopped(stateDir: string): Promise<void> {
  const [running] = await askFilters(stateDir, "status");
  if (running)
    throw new Error(
      `A filter is running on ${stateDir} (process ${running.pid}). Stop smtpd first, or add --files-only.`,
    );
}

async function prepareStateDir(stateDir: string, filter: Account | undefined): Promise<void> {
  await checkStopped(stateDir);
  makeStateDir(stateDir, filter);
}

/** Throws unless the store can and may take the backup. */
async function wouldReplace(store: OpenedStore, totals: Totals, { replace }: RestoreOptions): Promise<boolean> {
  const location = await checkRoom(store, totals);
  if (!(await holdsData(store.breaker))) return false;
  if (replace) return true;
  throw new Error(`The store at ${location} holds data. Add --replace, which keeps a copy of it, or --files-only.`);
}

/** Opens the store once more, as an export leaves its connection frozen at one moment. */
async function keepStore(config: Config, name: string): Promise<string> {
  const path = join(config.state_dir, `${name}.jsonl`);
  const store = openStore(config, { mode: "read", log: consoleLog });
  await writeBackup(path, store).finally(() => store.close());
  return path;
}
