// Debian's packages as they come, and the very commands of docs/small-business.md.
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inProject } from "../support/filter.js";
import { systemOf } from "./stack-host.js";

export const PASSWORD = "her pässword";
const PROGRAMS = ["usr/sbin/haproxy", "usr/bin/curl", "usr/bin/sievec", "usr/lib/dovecot/imap", "usr/lib/dovecot/lmtp"];
const GUIDE = readFileSync(inProject("docs/small-business.md"), "utf8");
const STEPS = [...GUIDE.slice(GUIDE.indexOf("## 1."), GUIDE.indexOf("## 4.")).matchAll(/```sh\n([^`]*)```/g)];

export function missingPrograms(version) {
  const absent = PROGRAMS.find((program) => !existsSync(join(systemOf(version) ?? "/", program)));
  return absent && `needs /${absent}; see .ci/install`;
}

/** Dovecot's stock configuration, dpkg's record of smtpd's, and the operator's copy of the example. */
export function installPackages(host, version) {
  const system = systemOf(version);
  const how = { recursive: true, filter: (path) => !path.includes("/private/") };
  cpSync(join(system, "etc/dovecot"), host.path("/etc/dovecot"), how);
  cpSync(inProject("examples/small-business"), host.path("/root/small-business"), { recursive: true });
  host.write("/etc/dovecot/local.conf", "log_path = /tmp/dovecot.log\n");
  host.write("/etc/ssl/certs/ssl-cert-snakeoil.pem", host.read("/etc/mail/cert.pem"));
  host.write("/etc/ssl/private/ssl-cert-snakeoil.key", host.read("/etc/mail/key.pem"));
  const packages = readFileSync(join(system, "var/lib/dpkg/status"), "utf8").split("\n\n");
  host.write("/var/lib/dpkg/status", `${packages.find((each) => each.startsWith("Package: opensmtpd\n"))}\n`);
  return host.sh(`cd /etc/dovecot/private
    ln -s /etc/ssl/certs/ssl-cert-snakeoil.pem dovecot.pem; ln -s /etc/ssl/private/ssl-cert-snakeoil.key dovecot.key`);
}

/** Steps 1 to 3, under a strict umask. Gives what they print. */
export function followGuide(host) {
  const commands = STEPS.map(([, step]) => step).join("");
  return host.sh(
    `umask 077; cd /root/small-business\n${commands.replace(/^sh add-login/gm, `echo '${PASSWORD}' | $&`)}`,
  );
}

export const startDovecot = (host) =>
  host.start("sh -c 'touch /tmp/dovecot.log; tail -f /tmp/dovecot.log & exec dovecot -F'", 993);
