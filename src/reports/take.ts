// The way of a report into the store.
import type { Message } from "../mail/types.js";
import type { Store } from "../store/store.js";
import { STRANGER, TRUSTED } from "./limits.js";
import { reportsInFiles, reportsInMessage } from "./read/find.js";
import type { ReportsConfig } from "./schema.js";
import { isTrusted, objectionTo, openReports, type Provenance } from "./store.js";

export interface Taken {
  readonly added: number;
  readonly known: number;
  readonly isTrusted: boolean;
  /** Why each of the rest was left out. */
  readonly problems: readonly string[];
}

/** Stores the reports in a file or a message. */
export async function takeReports(
  from: Buffer | Message,
  provenance: Provenance,
  { config, store, now }: { readonly config: ReportsConfig; readonly store: Store; readonly now: Date },
): Promise<Taken> {
  const limits = isTrusted(provenance, config) ? TRUSTED : STRANGER;
  const { reports, problems } = Buffer.isBuffer(from) ? reportsInFiles([from], limits) : reportsInMessage(from, limits);
  const kept = openReports(config, store);
  let [added, known] = [0, 0];
  for (const report of reports) {
    const objection = objectionTo(report, config, now);
    if (objection) problems.push(objection);
    else if (await kept.add(report, provenance)) added++;
    else known++;
  }
  return { added, known, isTrusted: limits === TRUSTED, problems };
}
