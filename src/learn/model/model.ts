import type { Change, StoredLesson } from "../lessons/lesson-store.js";
import type { ClassifierConfig } from "../schema.js";
import { bayesMargin, countLesson } from "./bayes.js";
import {
  type Calibration,
  calibrate,
  type FirstCalibration,
  fromFirstFormat,
  type Learner,
  pointsOf,
} from "./calibration.js";
import { surplusSpam } from "./coverage.js";
import { FeatureTable, FULL_STRENGTH } from "./feature-table.js";
import { copyFeatures, type FeatureSettings, type Features, featuresOf } from "./features.js";
import { type Example, fit, targetOf } from "./fit.js";
import { LessonIndex } from "./lesson-index.js";
import { addShare, improveShare, linearMargin, vectorOf } from "./linear.js";
import { NOT_FITTED, refusalObstacle, TOO_FEW_LESSONS } from "./refusal-readiness.js";
import { withSlotsInOrderOfUse } from "./slot-order.js";

interface ModelHeader {
  /** Missing in format 1. */
  readonly format?: 2;
  readonly refusalObstacle: string | undefined;
  readonly spamSources?: { readonly isAutomatic: boolean; readonly reported: readonly number[] };
  readonly settings: FeatureSettings;
  readonly calibrations: Partial<Record<Learner, Calibration>>;
  readonly totals: FeatureTable["totals"];
  /** The length of the encoded `LessonIndex`. The name is part of the stored format. */
  readonly rosterBytes: number;
}

/** Both learners and the index of near copies. Its size does not grow with the vocabulary. */
export class Model {
  /** The settings that it was fitted with. A changed configuration applies only from the next fit. */
  settings: FeatureSettings;
  lessonIndex = new LessonIndex();
  /** Why the learners do not count towards a refusal. Undefined if they do. */
  refusalObstacle: string | undefined = TOO_FEW_LESSONS;
  readonly #table = new FeatureTable();
  #calibrations: ModelHeader["calibrations"] = {};
  #hasAutomaticSpam = false;
  /** The authors of the spam that people have taught. */
  #reported = new Set<number>();

  constructor({ window, per_user, per_language }: FeatureSettings) {
    this.settings = { window, per_user, per_language };
  }

  static fitted(lessons: readonly StoredLesson[], config: ClassifierConfig): Model {
    const model = new Model(config);
    const newest = { spam: 0, ham: 0 };
    for (const { kind, time } of lessons) if (kind) newest[kind] = Math.max(newest[kind], time);
    const examples: (Example & { stored: StoredLesson })[] = [];
    const surplus = surplusSpam(lessons);
    for (const stored of lessons) {
      const { kind, time, lesson, user, isAutomatic } = stored;
      if (!kind || surplus.has(stored)) {
        model.lessonIndex.add(stored, 0, 0);
        continue;
      }
      const strength = Math.max(Math.round(FULL_STRENGTH * 0.5 ** ((newest[kind] - time) / config.half_life)), 1);
      const features = copyFeatures(featuresOf(lesson, user, config));
      examples.push({ kind, strength, author: lesson.author, isAutomatic, features, stored });
    }
    for (const stored of lessons) model.#noteSource(stored);
    const all = examples.map(({ features }) => features);
    const { shares, heldOut } = withSlotsInOrderOfUse(model.#table, all, () => fit(model.#table, examples));
    for (const [index, { stored, strength }] of examples.entries())
      model.lessonIndex.add(stored, strength, shares[index] ?? 0);
    model.#calibrations = { bayes: calibrate(heldOut, "bayes"), linear: calibrate(heldOut, "linear") };
    model.refusalObstacle = refusalObstacle(heldOut, model.#calibrations.linear);
    return model;
  }

  /** Positive for spam; 0 if the learner is not calibrated. `contributions` is filled with each feature's part. */
  points(learner: Learner, features: Features, contributions?: Float32Array): number {
    const calibration = this.#calibrations[learner];
    if (!calibration) return 0;
    const margin =
      learner === "bayes"
        ? bayesMargin(this.#table, features, contributions)
        : linearMargin(this.#table, vectorOf(this.#table, features), contributions);
    return pointsOf(learner, margin, features.isBulk, calibration);
  }

  /** Whether what counts against this author's mail may have been taught by a stranger, and no person has reported them. */
  mayBeMisledAbout(author: number): boolean {
    return this.#hasAutomaticSpam && !this.#reported.has(author);
  }

  /** Applies one change without a new fit. `now` is what its entry holds. Applying a change twice has no effect. */
  follow({ key, before }: Change, now: StoredLesson | undefined): void {
    const indexed = this.lessonIndex.get(key);
    if (indexed?.kind === now?.kind && indexed?.fuzzy === now?.fuzzy) return;
    if (indexed) {
      const stored = before ?? now;
      // The entry has been deleted since. The journal record of that deletion has the words needed to subtract it.
      if (!stored) return;
      this.lessonIndex.remove(key);
      if (indexed.kind === "spam" && !stored.isAutomatic) this.#reported.delete(stored.lesson.author);
      if (indexed.kind) {
        const features = featuresOf(stored.lesson, stored.user, this.settings);
        countLesson(this.#table, features, indexed.kind, -indexed.strength);
        addShare(this.#table, vectorOf(this.#table, features), -indexed.share);
      }
    }
    if (now) this.#add(now);
  }

  encode(): Buffer {
    const lessonIndex = this.lessonIndex.encode();
    const header: ModelHeader = {
      format: 2,
      refusalObstacle: this.refusalObstacle,
      spamSources: { isAutomatic: this.#hasAutomaticSpam, reported: [...this.#reported] },
      settings: this.settings,
      calibrations: this.#calibrations,
      totals: this.#table.totals,
      rosterBytes: lessonIndex.length,
    };
    return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), lessonIndex, this.#table.encode()]);
  }

  load(bytes: Buffer): void {
    const indexStart = bytes.indexOf("\n") + 1;
    const header: ModelHeader = JSON.parse(bytes.toString("utf8", 0, indexStart));
    const tableStart = indexStart + header.rosterBytes;
    this.#table.decode(bytes.subarray(tableStart), header.totals, Boolean(header.format));
    this.lessonIndex = new LessonIndex(bytes.subarray(indexStart, tableStart));
    this.settings = header.settings;
    this.#calibrations = header.format ? header.calibrations : convertedCalibrations(header);
    this.refusalObstacle = header.format ? header.refusalObstacle : NOT_FITTED;
    this.#hasAutomaticSpam = header.spamSources?.isAutomatic ?? false;
    this.#reported = new Set(header.spamSources?.reported);
  }

  #noteSource({ kind, isAutomatic, lesson }: StoredLesson): void {
    if (kind !== "spam") return;
    if (isAutomatic) this.#hasAutomaticSpam = true;
    else this.#reported.add(lesson.author);
  }

  #add(stored: StoredLesson): void {
    this.#noteSource(stored);
    const { kind, lesson, user } = stored;
    let share = 0;
    if (kind) {
      const features = featuresOf(lesson, user, this.settings);
      countLesson(this.#table, features, kind, FULL_STRENGTH);
      share = improveShare(
        this.#table,
        vectorOf(this.#table, features),
        targetOf({ kind, strength: FULL_STRENGTH }),
        0,
      );
    }
    this.lessonIndex.add(stored, FULL_STRENGTH, share);
  }
}

function convertedCalibrations({ calibrations }: ModelHeader): ModelHeader["calibrations"] {
  const { bayes, linear } = calibrations as Partial<Record<Learner, FirstCalibration>>;
  return { bayes: bayes && fromFirstFormat("bayes", bayes), linear: linear && fromFirstFormat("linear", linear) };
}
