// The test messages of `postern doctor --send`. The filter refuses any other message that has their field, so whatever
// has passed it with the field is the doctor's.
import type { Message } from "./types.js";

export const PROBE_FIELD = "X-Postern-Probe";
const NAME = PROBE_FIELD.toLowerCase();

export const isProbe = ({ headers }: Pick<Message, "headers">): boolean => headers.has(NAME);
