import type { Readable } from "node:stream";

/**
 * Calls `onLine` for each line, with one character per byte and cut to `maxLength`. Only LF ends a line: readline would
 * also split at a CR.
 */
export function readLines(input: Readable, maxLength: number, onLine: (line: string) => void): void {
  let unfinished = "";
  input.on("data", (chunk: Buffer) => {
    const lines = chunk.toString("latin1").split("\n");
    lines[0] = unfinished.length < maxLength ? unfinished + lines[0] : unfinished;
    unfinished = lines.pop() ?? "";
    for (const line of lines) onLine(line.slice(0, maxLength));
  });
}
