import { dirname, resolve } from "node:path";
import type { z } from "zod";
import { type Binding, bind, MAX_FAULTS, newBinding, pathKey } from "./bind.js";
import { ConfigError, type Fault, formatOrigin } from "./error.js";
import { faultsOf, locate, plainWording } from "./issues.js";
import { isSecret, type Path } from "./shape.js";
import { FileReader, isMissing } from "./ucl/files.js";
import { expectSettings, parseFile } from "./ucl/parse.js";
import type { UclScalar } from "./ucl/tree.js";

export const DEFAULT_FILES = ["/etc/mail/postern.conf", "/usr/local/etc/mail/postern.conf"] as const;

export interface WrittenValue {
  readonly key: readonly string[];
  readonly scalar: UclScalar;
  /** Set if the key is one that names a file or folder. */
  readonly fullPath: string | undefined;
}

export interface LoadedConfig<Values> {
  values: Values;
  /** The absolute path of the main file, or undefined if there is none and the defaults apply. */
  file: string | undefined;
  /** The main file and all that it includes. */
  files: readonly string[];
  /** Every single value that is written and in force. */
  writtenValues(): WrittenValue[];
  /** "file:line" of the key, or of the nearest section around it that is written. */
  originOf(path: Path): string | undefined;
  /** Whether this very key is written in a file. */
  isWritten(path: Path): boolean;
  /** A single value as it is written, with its unit. */
  textOf(path: Path): string | undefined;
  isSecret(path: Path): boolean;
}

/** Reads and validates `file`, or else the first default file that exists. Throws ConfigError. */
export function loadConfig<S extends z.ZodType>(file: string | undefined, schema: S): LoadedConfig<z.output<S>> {
  const mainFile = file === undefined ? DEFAULT_FILES.find((path) => !isMissing(path)) : resolve(file);
  const binding = newBinding(schema);
  const reader = new FileReader();
  const input = mainFile === undefined ? {} : readInput(mainFile, binding, reader);
  const result = schema.safeParse(input, { error: plainWording, jitless: true });
  if (!result.success || binding.faults.length > 0) {
    throw new ConfigError(listFaults(result.error?.issues ?? [], binding, mainFile ?? "default settings"));
  }
  return {
    values: result.data,
    file: mainFile,
    files: [...reader.files],
    writtenValues: () =>
      [...binding.written].flatMap(([key, scalar]) =>
        scalar.kind === "scalar" ? { key: JSON.parse(key), scalar, fullPath: binding.paths.get(key) } : [],
      ),
    originOf(path) {
      const origin = locate(path, binding);
      return origin && formatOrigin(origin);
    },
    isWritten: (path) => binding.written.has(pathKey(path)),
    textOf(path) {
      const value = binding.written.get(pathKey(path));
      return value?.kind === "scalar" ? value.text : undefined;
    },
    isSecret: (path) => isSecret(schema, path),
  };
}

function readInput(file: string, binding: Binding, reader: FileReader): unknown {
  const settings = expectSettings(parseFile(file, { CONFDIR: dirname(file) }, reader));
  return bind([settings], binding.root, [], binding);
}

function listFaults(issues: readonly z.core.$ZodIssue[], binding: Binding, file: string): Fault[] {
  // Past the limit the rest of the file was not bound, so the schema would miss keys that are there.
  const unexplained = issues
    .filter(({ path }) => binding.faults.length <= MAX_FAULTS && !binding.explained.has(pathKey(path)))
    .slice(0, MAX_FAULTS + 1);
  const faults = [...binding.faults, ...faultsOf(unexplained, binding, file)];
  faults.sort(({ origin: a }, { origin: b }) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
  if (faults.length <= MAX_FAULTS) return faults;
  return [...faults.slice(0, MAX_FAULTS), { origin: { file }, problem: "there are more faults. Correct these first." }];
}
