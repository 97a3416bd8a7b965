import { loadConfig } from "../../config/load.js";
import { type Kind, lessonOf } from "../../learn/lessons/lesson.js";
import { crossValidate, FOLDS, type Sample } from "../../learn/model/cross-validation.js";
import { requiredScore } from "../../scan/engine/actions.js";
import type { ScanResult } from "../../scan/engine/tally.js";
import type { Scanner } from "../../scan/scanner.js";
import { openScanner } from "../../settings/check.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { prepareStore } from "../../store/open.js";
import { printable } from "../../util/printable.js";
import type { ConfigOptions } from "../options.js";
import { savedSession } from "../scan-session.js";
import { type Outcome, outcomeOf } from "./held-out-verdict.js";
import { type ImapOptions, prepareImap } from "./imap/login.js";
import type { ImapSession } from "./imap/session.js";
import { messagesWithProgress } from "./read-messages.js";

interface EvaluateOptions extends ConfigOptions, ImapOptions, Record<Kind, string[]> {
  readonly json?: boolean;
}

interface Scored extends Outcome {
  readonly file: string;
  readonly kind: Kind;
  /** Before any learning. */
  readonly unlearned: Outcome;
}

const THRESHOLDS = [2, 3, 4, 5, 6, 7, 8, 10, 12, 15];
const MAX_LISTED = 5;
const MAX_PATH = 4096;

export async function evaluate(options: EvaluateOptions): Promise<void> {
  const config = loadConfig(options.config, configSchema);
  const { classifier } = config.values;
  const openImap = await prepareImap([...options.spam, ...options.ham], options);
  const scanner = await openScanner(config, { offline: true });
  await prepareStore(config.values, "read");
  const read = async () => {
    const imap = await openImap?.(config.values.max_message);
    return readSamples(options, { scanner, imap }, config.values).finally(() => imap?.close());
  };
  const samples = await read().finally(() => scanner.close());
  const needed = Math.ceil((classifier.min_learns * FOLDS) / (FOLDS - 1));
  for (const kind of ["spam", "ham"] as const) {
    const count = samples.filter((sample) => sample.kind === kind).length;
    if (count < needed) throw new Error(`--${kind} has ${count} different messages, and ${needed} are needed.`);
  }
  const policy = scanner.policy();
  const heldOut = await crossValidate(samples, classifier);
  const scored = samples.map(({ file, kind, verdict }, index) => ({
    file,
    kind,
    ...outcomeOf(verdict, policy, heldOut[index]),
    unlearned: outcomeOf(verdict, policy),
  }));
  const obstacle = heldOut.find(({ refusalObstacle }) => refusalObstacle)?.refusalObstacle;
  const report = { ...reportOf(scored, requiredScore(policy.thresholds)), refusal_obstacle: obstacle };
  console.log(options.json ? JSON.stringify(report) : asText(report, obstacle));
}

async function readSamples(
  paths: Record<Kind, string[]>,
  { scanner, imap }: { scanner: Scanner; imap: ImapSession | undefined },
  { actions, classifier }: Config,
) {
  const readImap = imap && ((url: string) => imap.read(url, { newest: classifier.max_learns }));
  const samples = new Map<string, Sample & { file: string; verdict: ScanResult }>();
  for (const kind of ["spam", "ham"] as const) {
    for await (const { file, message } of messagesWithProgress(paths[kind], kind, readImap)) {
      const { session, arrival } = savedSession(message, {});
      const { verdict } = await scanner.scan(message, session, arrival);
      const lesson = lessonOf(message, actions.subject);
      if (!samples.has(lesson.id)) samples.set(lesson.id, { kind, lesson, file, verdict });
    }
  }
  return [...samples.values()];
}

function reportOf(scored: readonly Scored[], required: number | null) {
  const spam = scored.filter(({ kind }) => kind === "spam").sort((a, b) => a.score - b.score);
  const ham = scored.filter(({ kind }) => kind === "ham").sort((a, b) => b.score - a.score);
  const count = (holds: (each: Scored) => boolean) => ({
    spam_caught: spam.filter(holds).length,
    ham_lost: ham.filter(holds).length,
  });
  const outcomes = (holds: (outcome: Outcome) => boolean) => ({
    ...count(holds),
    unlearned: count(({ unlearned }) => holds(unlearned)),
  });
  const thresholds = [...new Set([...THRESHOLDS, required ?? []].flat())]
    .sort((a, b) => a - b)
    .map((threshold) => ({ threshold, ...outcomes(({ score }) => score >= threshold) }));
  const refused = outcomes(({ isRefused }) => isRefused);
  const mistakes = [
    ...ham.filter(({ isRefused }) => isRefused).slice(0, MAX_LISTED),
    ...ham.filter(({ score, isRefused }) => !isRefused && score >= (required ?? Infinity)).slice(0, MAX_LISTED),
    ...spam.filter(({ score }) => score < (required ?? -Infinity)).slice(0, MAX_LISTED),
  ].map(({ file, kind, score, isRefused }) => ({ file, kind, score, refused: isRefused }));
  return { spam: spam.length, ham: ham.length, required_score: required, thresholds, refused, mistakes };
}

function asText(report: ReturnType<typeof reportOf>, obstacle: string | undefined): string {
  const { spam, ham, required_score, thresholds, refused, mistakes } = report;
  const row = (...cells: unknown[]): string => cells.map((cell, index) => `${cell}`.padStart(index ? 17 : 9)).join("");
  const shares = ({ spam_caught, ham_lost }: { spam_caught: number; ham_lost: number }): string[] => [
    `${spam_caught} (${((100 * spam_caught) / spam).toFixed(1)}%)`,
    `${ham_lost} (${((100 * ham_lost) / ham).toFixed(2)}%)`,
  ];
  return [
    `${spam} spam and ${ham} ham, each scored offline by the rules and a model that had not seen it.`,
    "",
    row("", "after learning", "", "rules alone"),
    row("threshold", "spam caught", "ham lost", "spam caught", "ham lost"),
    ...thresholds.map(
      (each) =>
        `${row(each.threshold, ...shares(each), ...shares(each.unlearned))}${each.threshold === required_score ? "  yours" : ""}`,
    ),
    row("refused", ...shares(refused), ...shares(refused.unlearned)),
    ...(obstacle ? ["", `With these lessons the classifiers count only towards junk: ${obstacle}.`] : []),
    ...(mistakes.length > 0 ? ["", "The worst mistakes; see whether they lie in the right folder:"] : []),
    ...mistakes.map(
      ({ file, kind, score, refused }) =>
        `${score.toFixed(2).padStart(9)}  ${kind}  ${printable(file, MAX_PATH)}${refused ? "  refused" : ""}`,
    ),
  ].join("\n");
}
