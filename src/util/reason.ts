/** The message of whatever was thrown. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const PACKAGE = new URL("../..", import.meta.url).pathname;
/** A frame names a module by its URL, or else the path of the source of a bundle's line. */
const OWN_CODE = [`${PACKAGE}dist/`, ...["dist/", "src/"].map((folder) => decodeURIComponent(PACKAGE) + folder)];
const EXPECTED_CODE = /^(?:E[A-Z]+|ERR_MODULE_NOT_FOUND)$/;
const BUGS = ["TypeError", "RangeError", "ReferenceError", "SyntaxError", "URIError"];

/**
 * For the log: the stack of an unexpected exception, on one line. Undefined for an expected error, which is one that a
 * system call gave, or that Postern's own code made with `new Error` or a class of its own. A `cause` counts too.
 */
export function stackOf(error: unknown): string | undefined {
  if (!(error instanceof Error) || error.name === "AbortError") return undefined;
  if ("syscall" in error || EXPECTED_CODE.test(String((error as NodeJS.ErrnoException).code))) return undefined;
  const frames = framesOf(error);
  const isOurs = OWN_CODE.some((folder) => frames[0]?.includes(folder));
  const isExpected = frames.length === 0 || (!BUGS.includes(error.name) && isOurs);
  return isExpected ? stackOf(error.cause) : frames.join(" < ");
}

/** `reasonOf`, and then `stackOf` as a field of a log line. */
export function reasonWithStack(error: unknown, stack = stackOf(error)): string {
  return stack ? `${reasonOf(error).replaceAll("\n", " ")} stack=${JSON.stringify(stack)}` : reasonOf(error);
}

/** The log line for an exception that nothing caught, which is never expected. */
export function uncaughtLine(error: unknown): string {
  return `error: stray exception: ${reasonWithStack(error, error instanceof Error ? framesOf(error).join(" < ") : "")}`;
}

function framesOf({ stack, message }: Error): string[] {
  // The message may quote mail, and so hold lines that look like frames.
  const trace = String(stack).replace(message && `: ${message}`, "");
  return trace.match(/(?<=^ {4}at ).+/gm) ?? [];
}
