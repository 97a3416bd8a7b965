// Reports in mail, and sites that have some.
import { gzipSync } from "node:zlib";
import { postern } from "../support/command.js";
import { configure, mail } from "../support/filter.js";
import { base64Lines, dmarcXml, zip } from "../support/reports.js";

export * from "../support/reports.js";

export const CONFIG = `domains = ["example.org"];
dkim_signing { domain { example.org { selector = "s1"; path = "key"; } } }\n`;

/** A message that is nothing but the file, as the biggest reporter sends it. */
export function reportMail(content = gzipSync(dmarcXml()), headers = {}) {
  const fields = {
    From: "dmarc@example.net",
    To: "postmaster@example.org",
    Subject: "Report domain: example.org Submitter: example.net Report-ID: 1234567890123456789",
    "MIME-Version": "1.0",
    "Content-Type": 'application/zip; name="example.net!example.org!1700000000!1700086399.zip"',
    "Content-Disposition": 'attachment; filename="example.net!example.org!1700000000!1700086399.zip"',
    "Content-Transfer-Encoding": "base64",
  };
  return mail({ ...fields, ...headers }, base64Lines(content));
}

/** One for each of the last `count` days. `options` may be a function of how long ago that was. */
export const days = (count, options = {}) =>
  Array.from({ length: count }, (_, index) =>
    dmarcXml({ ago: index + 1, ...(typeof options === "function" ? options(index + 1) : options) }),
  );

export function commandsOn({ file, folder }) {
  const command = (...args) => postern([...args, "-c", file], { cwd: folder });
  return { command, summary: async (...flags) => JSON.parse((await command("reports", "--json", ...flags)).stdout) };
}

/** A site to which the operator has added these reports. */
export async function siteWith(reports, { config = "", ...options } = {}) {
  const setup = await configure({ ...options, config: CONFIG + config, files: { "saved.zip": zip({ ...reports }) } });
  const site = { ...setup, ...commandsOn(setup) };
  const { stderr } = await site.command("reports", "add", "saved.zip");
  if (stderr) throw new Error(stderr);
  return site;
}
