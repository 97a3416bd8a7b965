// Values that mean something to rspamd, and that Postern would take letter by letter. `postern check` refuses them. The
// filter only warns, as a configuration that it has once accepted must go on running.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Fault } from "../config/error.js";
import type { LoadedConfig, WrittenValue } from "../config/load.js";
import { formatPath } from "../config/shape.js";
import type { Config } from "./schema.js";

export interface Leftover extends Fault {
  /** A file or folder really has this name, so it may hold data. */
  readonly works: boolean;
}

const VARIABLE = /\$(?:\{[^}/]*\}|[A-Za-z_]\w*)/;
/** Other keys may hold prose or patterns, so only a value that starts as a path does counts there. */
const PATH_WITH_VARIABLE =
  /^(?:\w+;)?(?:file:\/\/|unix:)?((?:\$\{?[A-Z_]+\}?\/|\/(?:[\w.-]+\/)+\$\{?[A-Z_]+\}?)[\w./-]*)$/;
const MAP_LOCATION = /^(?!(?:\w+;)?https?:)(?:\w+;)?(?:file:\/\/)?(.+)$/i;

const RSPAMD_FOLDERS: Readonly<Record<string, string>> = {
  DBDIR: "/var/lib/rspamd, or /var/db/rspamd on a BSD",
  LOCAL_CONFDIR: "/etc/rspamd",
  RUNDIR: "/run/rspamd",
  LOGDIR: "/var/log/rspamd",
  SHAREDIR: "/usr/share/rspamd",
};

export function rspamdLeftovers(config: LoadedConfig<Config>): Leftover[] {
  return config.writtenValues().flatMap((value) => systemdSocket(value) ?? unknownVariable(value, config) ?? []);
}

function systemdSocket({ key, scalar }: WrittenValue): Leftover | undefined {
  if (!key.includes("bind_socket") || !/^\s*systemd:/i.test(scalar.text)) return undefined;
  const problem =
    `${formatPath(keyNames(key))} names a socket from systemd, but it is smtpd that starts Postern. ` +
    'Write the address itself, such as "127.0.0.1:11334".';
  return { origin: scalar.origin, problem, works: false };
}

function unknownVariable(value: WrittenValue, config: LoadedConfig<Config>): Leftover | undefined {
  const { key, scalar } = value;
  const location = locationIn(value, config);
  const [variable] = VARIABLE.exec(location ?? "") ?? [];
  if (!location || !variable) return undefined;
  const path = value.fullPath ?? resolve(dirname(config.file ?? ""), location);
  const [upToVariable = path] = /^.*\$[^/]*/.exec(path) ?? [];
  const works = existsSync(upToVariable);
  // The configuration's own folder may have a dollar sign in its name.
  if (`${dirname(scalar.origin.file)}/`.startsWith(`${upToVariable}/`)) return undefined;
  const fix = works
    ? `It stands for ${path}. If you did not mean that, move it and correct the path.`
    : fixFor(key, variable);
  const problem = `${formatPath(keyNames(key))} holds ${variable}, which Postern does not replace. ${fix}`;
  return { origin: scalar.origin, problem, works };
}

function locationIn({ key, scalar, fullPath }: WrittenValue, config: LoadedConfig<Config>): string | undefined {
  if (fullPath !== undefined) return scalar.text;
  const text = scalar.text.trim();
  // In a list, a map's own entries stand beside its files.
  if (key[0] === "multimap" && key[2] === "map")
    return (key.length > 3 ? PATH_WITH_VARIABLE : MAP_LOCATION).exec(text)?.[1];
  return config.isSecret(key) || key[0] === "regexp" ? undefined : PATH_WITH_VARIABLE.exec(text)?.[1];
}

function fixFor([section]: readonly string[], variable: string): string {
  const name = variable.replace(/[${}]/g, "");
  if (section === "state_dir") return 'Name a folder for Postern alone, such as "/var/db/postern".';
  if (name === "domain" || name === "selector") return "Write the file's full name for each domain.";
  if (["CONFDIR", "CURDIR", "FILENAME"].includes(name)) return "Put the value in double quotes.";
  const meaning = Object.hasOwn(RSPAMD_FOLDERS, name) ? ` (to rspamd it is usually ${RSPAMD_FOLDERS[name]})` : "";
  return `Write the full path${meaning}, or use $CONFDIR for the configuration's folder.`;
}

const keyNames = (key: readonly string[]): string[] => key.filter((name) => !/^\d+$/.test(name));
