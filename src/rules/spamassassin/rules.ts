import type { Complaints } from "../../engine/complaints.js";
import type { RuleSource } from "../../engine/rule-set.js";
import type { SpamassassinConfig } from "./schema.js";

export interface SkippedLine {
  readonly file: string;
  readonly line: number;
  readonly reason: string;
}

export function spamassassinRules(
  _config: SpamassassinConfig,
  _complaints: Complaints,
): { sources: RuleSource[]; skipped: SkippedLine[] } {
  return { sources: [], skipped: [] };
}
