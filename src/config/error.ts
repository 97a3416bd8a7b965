/** Where something is written. `line` is absent when the file as a whole is meant. */
export interface Origin {
  file: string;
  line?: number;
}

export interface Fault {
  origin: Origin;
  /** What is wrong and, where we can tell, how to put it right. */
  problem: string;
}

/** A configuration that cannot be used. The message has one `file:line: problem` line for each fault. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";

  constructor(faults: readonly Fault[]) {
    super(faults.map(({ origin, problem }) => oneLine(`${formatOrigin(origin)}: ${problem}`)).join("\n"));
  }
}

export function fail(origin: Origin, problem: string): never {
  throw new ConfigError([{ origin, problem }]);
}

export function formatOrigin({ file, line }: Origin): string {
  return oneLine(line === undefined ? file : `${file}:${line}`);
}

const MAX_QUOTED_LENGTH = 80;

/** Text from a file as it is shown in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}

function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, "?");
}
