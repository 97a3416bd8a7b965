import type { Readable } from "node:stream";

/**
 * Calls `onLine` for each line, one character per byte. Only LF ends a line: readline would also split at a CR.
 * Of a line longer than `maxLength`, the rest is dropped.
 */
export function readLines(input: Readable, maxLength: number, onLine: (line: string) => void): void {
  let unfinished = "";
  input.on("data", (chunk: Buffer) => {
    const text = chunk.toString("latin1");
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      const line = unfinished + text.slice(start, end);
      unfinished = "";
      start = end + 1;
      onLine(line.length > maxLength ? line.slice(0, maxLength) : line);
    }
    if (unfinished.length < maxLength) unfinished += text.slice(start);
  });
}
