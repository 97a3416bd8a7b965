// Runs as the filter's user, changes no data, and writes its findings to descriptor 3.
import { writeFileSync } from "node:fs";
import { type LoadedConfig, loadConfig } from "../../config/load.js";
import { Teacher } from "../../learn/lessons/teacher.js";
import { checkedSettings } from "../../settings/check.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { type OpenedStore, openStore } from "../../store/open.js";
import { consoleLog } from "../../util/log.js";
import { reasonOf } from "../../util/reason.js";
import { checkClients } from "./clients.js";
import type { FileCheckOptions } from "./files.js";
import { causeAndFix, type Finding, findingsOf } from "./finding.js";
import { checkArrivals } from "./lesson-arrivals.js";
import { checkReports } from "./reports.js";

const { file, user, offline }: FileCheckOptions = JSON.parse(process.argv[2] as string);

async function* checkAll(): AsyncIterable<Finding> {
  const { ok, advice, fault } = findingsOf("configuration");
  let config: LoadedConfig<Config> | undefined;
  try {
    config = loadConfig(file, configSchema);
    await checkedSettings(config);
    yield config.file
      ? ok(`${config.file} is valid, and ${user} can read all that it names`)
      : advice("there is no configuration file, so the defaults are in force", 'Run "postern init DOMAIN".');
  } catch (error) {
    for (const line of reasonOf(error).split("\n"))
      yield fault(...causeAndFix(line, "Correct it: the filter does not start with this."));
  }
  if (!config) return;
  if (offline && config.values.redis) {
    return yield findingsOf("store").advice("Redis was not asked", "Run this without --offline.");
  }
  const store = openStore(config.values, { mode: "read", log: consoleLog });
  yield* checkStore(store, config.values);
  await store.close();
}

async function* checkStore(store: OpenedStore, config: Config): AsyncIterable<Finding> {
  const { ok, advice, fault } = findingsOf("store");
  const { location, readable, trouble, warning, note, bytes = 0, maxBytes } = await store.status();
  const use = `${Math.ceil(bytes / 2 ** 20)} MB${maxBytes ? ` of ${Math.round(maxBytes / 2 ** 20)}` : ""} in use`;
  if (trouble) yield fault(...causeAndFix(trouble, `Check ${location}.`));
  else if (warning) yield advice(...causeAndFix(warning, `Check ${location}.`));
  else yield ok(`${user} can read and write ${location}; ${use}`);
  if (note) yield advice(...causeAndFix(note, `Check ${location}.`));
  if (!readable) return;
  yield await checkTraining(store, config);
  // The check of the training has reported a store that fails.
  yield* await checkClients(store, config).catch(() => []);
  yield* await checkReports(store, config, offline).catch(() => []);
  yield* await checkArrivals(store, config, Date.now()).catch(() => []);
}

async function checkTraining(store: OpenedStore, config: Config): Promise<Finding> {
  const { ok, advice, fault } = findingsOf("training");
  try {
    const { spam, ham, missing } = await new Teacher(config, { store }).status();
    const text = `${spam} spam and ${ham} ham are learned`;
    return missing ? advice(text, missing) : ok(text);
  } catch (error) {
    return fault(...causeAndFix(reasonOf(error), "Check the store."));
  }
}

const findings: Finding[] = [];
for await (const finding of checkAll()) findings.push(finding);
writeFileSync(3, JSON.stringify(findings));
// A plugin may have left a timer or a socket open.
process.exit();
