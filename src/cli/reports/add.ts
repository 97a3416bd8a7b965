import { parseMessage } from "../../mail/message.js";
import { readMessages } from "../../mail/sources.js";
import type { Message } from "../../mail/types.js";
import { formatOf } from "../../reports/read/find.js";
import type { ReportsConfig } from "../../reports/schema.js";
import type { Provenance } from "../../reports/store.js";
import { takeReports } from "../../reports/take.js";
import type { Store } from "../../store/store.js";
import { counted } from "../../util/counted.js";
import { printable } from "../../util/printable.js";

const MAX_LINE = 4096;
const NO_REPORT = "it holds no DMARC aggregate report and no TLS report";

/** What cannot be read is named, and sets the exit status. The rest goes on. */
export async function addSaved(paths: readonly string[], config: ReportsConfig, store: Store): Promise<void> {
  const complain = (file: string, problem: string): void => {
    console.error(printable(`${file}: ${problem}`, MAX_LINE));
    process.exitCode = 1;
  };
  const named = new Set(paths);
  const total = { added: 0, known: 0, untrusted: 0, other: 0 };
  for await (const item of readMessages(paths, (start) => formatOf(start) !== undefined)) {
    if ("error" in item) {
      complain(item.file, item.error.startsWith("it is binary") ? NO_REPORT : item.error);
      continue;
    }
    const message = formatOf(item.raw) ? undefined : parseMessage(item.raw);
    const provenance = message ? provenanceOf(message) : { isVouchedFor: true };
    const taken = await takeReports(message ?? item.raw, provenance, { config, store, now: new Date() });
    for (const problem of new Set(taken.problems)) complain(item.file, problem);
    total.added += taken.added;
    total.known += taken.known;
    if (!taken.isTrusted) total.untrusted += taken.added;
    if (taken.added + taken.known + taken.problems.length > 0) continue;
    // A mailbox holds other mail too.
    if (named.has(item.file)) complain(item.file, NO_REPORT);
    else total.other++;
  }
  const lines = [
    `Added ${counted(total.added, "report")}${total.known > 0 ? `; ${total.known} known already` : ""}.`,
    total.untrusted > 0 &&
      `Not proved to be from a trusted sender, and so left out of the advice: ${total.untrusted}. To vouch for one, save its attachment and add that.`,
    total.other > 0 && `Other messages and files, passed over: ${total.other}.`,
  ];
  console.log(lines.filter(Boolean).join("\n"));
  if (total.added + total.known === 0) process.exitCode = 1;
}

/** Anyone can write to a mailbox, so a message is trusted as far as the server that took it in found it genuine. */
function provenanceOf({ headers, from }: Message): Provenance {
  const [results] = headers.raw("authentication-results");
  if (results === undefined) return { isVouchedFor: true };
  // Comments and quoted strings may hold the sender's own words.
  const isProved = /;\s*dmarc=pass\b/i.test(results.replace(/"(?:[^"\\]|\\.)*"?|\((?:[^)\\]|\\.)*\)?/gs, ""));
  return { sender: isProved ? from?.address.toLowerCase() : undefined };
}
