import { tcpRequest } from "../../../net/tcp.js";
import { memoize } from "../../../util/memoize.js";
import type { Mail, Rule } from "../../engine/rule.js";
import type { AntivirusConfig } from "./schema.js";

const CHUNK_BYTES = 256 * 1024;
const MAX_REPLY_BYTES = 4096;
/** clamd says FOUND for these too, though no signature of malware matched: a guess, or a "potentially unwanted" program. */
const NOT_MALWARE = /^(?:Heuristics|PUA)\./;
/** These only say that clamd could not look inside. */
const NOT_SCANNED = /^Heuristics\.(?:Encrypted|Limits)\./;

export function clamavRules({ antivirus: { clamav } }: AntivirusConfig): Rule[] {
  if (!clamav) return [];
  const { servers: address, action, timeout, max_size } = clamav;

  async function askClamd({ message: { raw }, signal }: Mail): Promise<string | undefined> {
    if (raw.length > max_size) throw new Error("the message is over max_size");
    const request = { address, until: "\0", timeoutMs: timeout * 1000, maxBytes: MAX_REPLY_BYTES, signal };
    const reply = (await tcpRequest({ ...request, send: instream(raw) })).toString().replace(/\0$/, "");
    if (reply === "stream: OK") return undefined;
    const name = /^stream: (.+) FOUND$/.exec(reply)?.[1];
    if (!name) throw new Error(`clamd said: ${reply}`);
    return name;
  }
  const found = (mail: Mail) => memoize(mail.variables, askClamd, () => askClamd(mail)) as Promise<string | undefined>;

  return [
    {
      name: "CLAM_VIRUS",
      group: "antivirus",
      score: 6,
      description: "ClamAV found malware.",
      stage: action === "reject" ? "prefilter" : "filter",
      network: true,
      action,
      check: (mail) => found(mail).then((name) => name && !NOT_MALWARE.test(name) && name),
    },
    {
      name: "CLAM_HEURISTIC",
      group: "antivirus",
      score: 2,
      description: "ClamAV found no known malware, but found something suspicious, or a file that it could not scan.",
      network: true,
      junkAtMost: true,
      async check(mail) {
        // CLAM_VIRUS reports a failure.
        const name = await found(mail).catch(() => undefined);
        return name && NOT_MALWARE.test(name) && { evidence: name, weight: NOT_SCANNED.test(name) ? 0.25 : 1 };
      },
    },
  ];
}

/** clamd(8): chunks that each start with their length, and a length of zero at the end. */
function* instream(message: Buffer): Generator<Buffer | string> {
  yield "zINSTREAM\0";
  for (let start = 0; start < message.length; start += CHUNK_BYTES) {
    const chunk = message.subarray(start, start + CHUNK_BYTES);
    const length = Buffer.alloc(4);
    length.writeUInt32BE(chunk.length);
    yield length;
    yield chunk;
  }
  yield Buffer.alloc(4);
}
