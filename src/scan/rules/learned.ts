// The rules that score by what was taught: the two classifiers, and near copies of reported spam.

import { claimedAuthor, isDisowned } from "../../auth/author.js";
import { matchReport } from "../../learn/fuzzy/match-report.js";
import { authorOf, type Kind, lessonOf } from "../../learn/lessons/lesson.js";
import { LessonStore, userHash } from "../../learn/lessons/lesson-store.js";
import { LEARNERS, type Learner, MAX_POINTS } from "../../learn/model/calibration.js";
import { strongestWords } from "../../learn/model/evidence.js";
import { featuresOf, MAX_FEATURES } from "../../learn/model/features.js";
import { LiveModel } from "../../learn/model/live-model.js";
import type { Model } from "../../learn/model/model.js";
import type { LearnConfig } from "../../learn/schema.js";
import { wordsOf } from "../../learn/tokens/tokenizer.js";
import { envelopeAddress } from "../../mail/envelope.js";
import { correspondenceIn, personKey } from "../../state/correspondents.js";
import type { Store } from "../../store/store.js";
import type { Log } from "../../util/log.js";
import { memoize } from "../../util/memoize.js";
import type { Finding, Mail, Rule, ScoredSymbol } from "../engine/rule.js";
import type { RuleSource } from "../engine/rule-set.js";
import type { ScanResult } from "../engine/tally.js";

const LEARNED_GROUPS = ["statistics", "fuzzy"];

/** Even the loosest match is junk by itself at the default threshold. */
const FUZZY_SCORE = 10;
/** Less would show as 0. */
const MIN_POINTS = 0.005;

const TAUGHT = { spam: "spam", ham: "wanted mail" };
const DESCRIPTIONS = {
  bayes: (kind: Kind) =>
    `The message has words that appear almost only in the ${TAUGHT[kind]} that you taught Postern.`,
  linear: (kind: Kind) => `As a whole, the message resembles the ${TAUGHT[kind]} that you taught Postern.`,
};

type LearnerScores = Partial<Record<Learner, { readonly points: number; readonly evidence: string }>>;

const contributions = new Float32Array(MAX_FEATURES);

export async function learnedRules(
  config: LearnConfig,
  services: { readonly store: Store; readonly log: Log },
): Promise<RuleSource[]> {
  const live = new LiveModel(config.classifier, services);
  const lessonStore = new LessonStore(services.store);
  const { correspondents } = correspondenceIn(services.store);

  /** Anyone can have spam learned that copies a correspondent's words. Many small senders have no proof to offer. */
  async function isFromAddressee(mail: Mail): Promise<boolean> {
    const author = claimedAuthor(mail);
    return author !== undefined && !isDisowned(mail) && (await correspondents.get(personKey(author))) !== undefined;
  }

  function withModel(check: (mail: Mail, model: Model) => Finding | Promise<Finding>): Rule["check"] {
    const checkNow = (mail: Mail): Finding | Promise<Finding> => {
      if (!live.model && live.loadError) throw new Error(live.loadError);
      return live.model && check(mail, live.model);
    };
    return (mail) => {
      const refreshing = live.refresh();
      return refreshing ? refreshing.then(() => checkNow(mail)) : checkNow(mail);
    };
  }

  const classifierRule = (learner: Learner, kind: Kind): Rule => ({
    name: symbolOf(learner, kind),
    group: "statistics",
    score: MAX_POINTS[learner][kind],
    description: DESCRIPTIONS[learner](kind),
    junkAtMost: true,
    check: withModel((mail, model) => {
      const scores = memoize(mail.variables, live, () => learnerScores(mail, model, config)) as LearnerScores;
      const { points = 0, evidence } = scores[learner] ?? {};
      const weight = points / MAX_POINTS[learner][kind];
      if (weight <= 0) return false;
      if (kind === "ham" || !model.mayBeMisledAbout(authorOf(mail.message))) return { weight, evidence };
      const isSpared = memoize(mail.variables, correspondents, () => isFromAddressee(mail)) as Promise<boolean>;
      return isSpared.then((spared) => !spared && { weight, evidence });
    }),
  });

  const fuzzyRule: Rule = {
    name: "FUZZY_DENIED",
    group: "fuzzy",
    score: FUZZY_SCORE,
    description: "The message is almost the same as one that was reported as spam.",
    junkAtMost: true,
    check: withModel((mail, { lessonIndex }) => {
      if (lessonIndex.counts.fuzzy === 0) return undefined;
      const lesson = lessonOf(mail.message, config.actions.subject);
      const match = matchReport(lesson, userOf(mail, config), lessonIndex, lessonStore);
      return match?.then((found) => found && { weight: found.share, evidence: found.evidence });
    }),
  };

  const classifierRules = LEARNERS.flatMap((learner) => [
    classifierRule(learner, "spam"),
    classifierRule(learner, "ham"),
  ]);
  const mayRefuse = (): boolean => live.model !== undefined && live.model.refusalObstacle === undefined;
  // A forged copy of a real notice matches the real one, so a near copy never counts towards a refusal.
  return [
    { path: ["classifier"], rules: classifierRules, mayRefuse },
    { path: ["classifier"], rules: [fuzzyRule] },
  ];
}

export function symbolOf(learner: Learner, kind: Kind): string {
  return `${learner}_${kind}`.toUpperCase();
}

/** A message's symbols without anything that was learned. */
export function unlearnedSymbols({ symbols }: ScanResult): ScoredSymbol[] {
  return symbols.filter(({ group }) => !LEARNED_GROUPS.includes(group));
}

/** One verdict covers all recipients, so mail to several is scored by the site-wide model. */
function userOf({ session: { recipients, serverName } }: Mail, { classifier }: LearnConfig): number {
  const [only, another] = classifier.per_user ? recipients : [];
  return only && !another ? userHash(envelopeAddress(only, serverName).address) : 0;
}

function learnerScores(mail: Mail, model: Model, config: LearnConfig): LearnerScores {
  const scores: LearnerScores = {};
  const { spam, ham } = model.lessonIndex.counts;
  if (Math.min(spam, ham) < config.classifier.min_learns) return scores;
  const words = wordsOf(mail.message, config.actions.subject);
  const features = featuresOf(words, userOf(mail, config), model.settings);
  for (const learner of LEARNERS) {
    const points = model.points(learner, features, contributions);
    if (Math.abs(points) < MIN_POINTS) continue;
    scores[learner] = { points, evidence: strongestWords(words, features, contributions, Math.sign(points)) };
  }
  return scores;
}
