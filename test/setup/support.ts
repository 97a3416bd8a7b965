import { generateKeyPairSync } from "node:crypto";
import { chmodSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { procExecString } from "../../dist/cli/smtpd-conf/proc-exec.js";
import { postern } from "../support/command.js";
import { configure, FILTER, folderWith, KEY_RECORD } from "../support/filter.js";

export const USER = userInfo().username;

/** A stand-in for the smtpd program, first in the PATH that is returned. */
export function withSmtpd(folder, version = "7.6.0") {
  writeFileSync(join(folder, "smtpd"), `#!/bin/sh\necho "version: OpenSMTPD ${version}" >&2\n`);
  chmodSync(join(folder, "smtpd"), 0o755);
  writeFileSync(join(folder, "smtpctl"), `#!/bin/sh\necho "smtpd doesn't seem to be running" >&2; exit 1\n`);
  chmodSync(join(folder, "smtpctl"), 0o755);
  return { ...process.env, PATH: `${folder}:${process.env.PATH}` };
}

/** Runs the doctor on `conf`, in which FILTER stands for a working proc-exec, and DIR for the folder of `files`. */
export async function doctor({ conf, files, version, flags = [], ...options }) {
  const { folder, file, dns } = await configure({ ...options, files: { mailname: "mx.example.org\n", ...files } });
  const command = `${procExecString([process.execPath, FILTER, "-c", file])} user "${USER}"`;
  writeFileSync(join(folder, "smtpd.conf"), conf.replaceAll("FILTER", command).replaceAll("DIR", folder));
  const args = ["doctor", "--json", "-c", file, "--smtpd-conf", join(folder, "smtpd.conf"), ...flags];
  const { status, stdout, stderr } = await postern(args, { env: withSmtpd(folder, version) });
  if (stderr) throw new Error(stderr);
  const findings = stdout
    .replaceAll(`${folder}/`, "")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return { status, folder, dns, ...linesOf(findings) };
}

/** The findings of each level, a line each. */
export function linesOf(findings) {
  const lines = (wanted) =>
    findings
      .filter(({ level }) => level === wanted)
      .map(({ check, text, fix }) => `${check}: ${text}${fix ? ` => ${fix}` : ""}`);
  return { ok: lines("ok"), advice: lines("advice"), faults: lines("fault") };
}

export const ED25519 = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });

export const MX = [{ priority: 10, exchange: "mx.example.org" }];

export const ZONE = {
  "example.org": { MX, TXT: ["v=spf1 mx -all", "site-verification=1"] },
  "mx.example.org": { A: ["192.0.2.1"] },
  "1.2.0.192.in-addr.arpa": { PTR: ["mx.example.org"] },
  "s1._domainkey.example.org": { TXT: [KEY_RECORD] },
  "_dmarc.example.org": { TXT: ["v=DMARC1; p=reject; rua=mailto:postmaster@example.org"] },
  "_mta-sts.example.org": { TXT: ["v=STSv1; id=20260101"] },
  "mta-sts.example.org": { A: ["192.0.2.1"] },
  "_smtp._tls.example.org": { TXT: ["v=TLSRPTv1; rua=mailto:kim@example.org"] },
};

export const RSPAMD = `filter "rdns" phase connect match !rdns junk
filter "rspamd" proc-exec "filter-rspamd"
filter "all" chain { "rdns", "rspamd" }
listen on 0.0.0.0 tls pki "mail" filter "all"  # the world
listen on :: tls pki "mail" filter "all"
listen on 0.0.0.0 port 587 filter "rspamd" \\
  tls-require pki "mail" auth
action "box" maildir junk
`;

export function site(conf = RSPAMD) {
  const folder = folderWith({ "smtpd.conf": conf, mailname: "mx.example.org" });
  const file = join(folder, "new", "postern.conf");
  const flags = ["-c", file, "--smtpd-conf", join(folder, "smtpd.conf")];
  return { folder, file, flags, init: (...domains) => postern(["init", ...domains, ...flags, "--owner", USER]) };
}
