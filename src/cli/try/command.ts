import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { dnsRecord } from "../../auth/signing/keys.js";
import { loadConfig } from "../../config/load.js";
import { readMessages } from "../../mail/sources.js";
import { startDnsServer, type Zone } from "../../net/dns-server.js";
import { createResolver } from "../../net/resolver.js";
import { openScanner } from "../../settings/check.js";
import { configSchema } from "../../settings/schema.js";
import { type ConfigOptions, examples } from "../options.js";
import { MockSmtpd } from "./mock-smtpd.js";
import { report } from "./report.js";
import { fileScenarios, LIST, OUR_DOMAIN, SAMPLE_ZONE, type Scenario, sampleScenarios } from "./samples.js";

const FILTER = fileURLToPath(new URL("../../../filters/filter-postern", import.meta.url));
const SELECTOR = "try";

export function tryCommand(): Command {
  return new Command("try")
    .description("play messages through the real filter, offline, and show what happens")
    .argument("[file...]", "your own messages in place of the samples")
    .option(
      "-c, --config <file>",
      "take the rules and thresholds from this configuration, but not what was learned or adjusted",
    )
    .addHelpText("after", examples("try", "try -c /etc/mail/postern.conf message.eml"))
    .action(async (paths: string[], { config }: ConfigOptions) => {
      // npm runs a script in the package's folder, while the user named files from where they stood.
      if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
      const scenarios = paths.length > 0 ? await scenariosOf(paths) : sampleScenarios();
      const folder = mkdtempSync(join(tmpdir(), "postern-try-"));
      try {
        await play(scenarios, paths.length === 0, folder, config);
      } finally {
        rmSync(folder, { recursive: true });
      }
    });
}

async function scenariosOf(paths: readonly string[]): Promise<Scenario[]> {
  const scenarios: Scenario[] = [];
  for await (const item of readMessages(paths)) {
    if ("error" in item) throw new Error(`${item.file}: ${item.error}`);
    scenarios.push(...fileScenarios(item.file, item.raw));
  }
  return scenarios;
}

async function play(scenarios: Scenario[], areSamples: boolean, folder: string, userConfig?: string): Promise<void> {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const key = privateKey.export({ type: "pkcs8", format: "pem" }).toString();
  const domains = [...new Set([OUR_DOMAIN, ...scenarios.flatMap(({ signsAs }) => signsAs ?? [])])];
  const zone: Zone = areSamples ? { ...SAMPLE_ZONE } : {};
  for (const domain of domains) zone[`${SELECTOR}._domainkey.${domain}`] = { TXT: [dnsRecord(key)] };
  // What real senders publish cannot be known offline, and must not pass for "publishes nothing".
  const dns = await startDnsServer(zone, { otherwise: areSamples ? undefined : "SERVFAIL" });
  try {
    const path = join(folder, "dkim.key");
    writeFileSync(path, key, { mode: 0o600 });
    const dnsConfig = { nameserver: [dns.address], timeout: 2, retransmits: 0 };
    const loaded = userConfig ? loadConfig(resolve(userConfig), configSchema) : undefined;
    // The filter would run without a rule that it cannot build, and show verdicts that mislead.
    if (loaded) await (await openScanner(loaded, { offline: true })).close();
    const own = loaded?.values;
    const config = {
      ...(own ?? { domains: [OUR_DOMAIN] }),
      // Each scenario stands alone, and shows its whole way.
      actions: { ...own?.actions, greylist: null },
      replies: { enabled: false },
      reputation: { enabled: false },
      ratelimit: undefined,
      // Nothing of the running server's may be touched.
      state_dir: folder,
      redis: undefined,
      controller: undefined,
      lists: undefined,
      dns: dnsConfig,
      logging: { json: true },
      dkim_signing: { domain: Object.fromEntries(domains.map((domain) => [domain, { selector: SELECTOR, path }])) },
      list: { [LIST]: { owner: `kim@${OUR_DOMAIN}` } },
    };
    writeFileSync(join(folder, "postern.conf"), JSON.stringify(config));

    if (userConfig) process.env.POSTERN_TRY_CONFDIR = dirname(resolve(userConfig));
    const smtpd = await MockSmtpd.start([FILTER, "-c", join(folder, "postern.conf")]);
    const results = [];
    for (const scenario of scenarios) results.push({ scenario, result: await smtpd.deliver(scenario.delivery) });
    await smtpd.stop();
    const resolver = createResolver(dnsConfig);
    for (const { scenario, result } of results) console.log(await report(scenario, result, smtpd.log, resolver));
    console.log("All of this went through the real filter, with a throw-away key and DNS. No mail was sent.");
  } finally {
    await dns.close();
  }
}
