// Adds and removes lessons. Commands, the controller and autolearning all go through it.
import { isProbe } from "../../mail/probe.js";
import type { Message } from "../../mail/types.js";
import type { Durability, Store } from "../../store/store.js";
import { ModelCache } from "../model/model-cache.js";
import { NOT_FITTED, TOO_FEW_LESSONS } from "../model/refusal-readiness.js";
import type { LearnConfig } from "../schema.js";
import { countLessons } from "./backlog.js";
import { decodeLesson, encodeLesson, type Kind, type Lesson, lessonOf } from "./lesson.js";
import { keyOf, type Labels, LessonStore, userHash } from "./lesson-store.js";

export type { Kind };

/** A parsed message, or what `compactLesson` made of one. */
type Teachable = Message | Buffer;

export interface TeachOptions {
  /** The recipient whose opinion it is. It counts only with `per_user`. */
  readonly user?: string;
  /** Set when the filter teaches itself, which never overrules a person. Only a trap's lesson marks near copies. */
  readonly automatic?: "trap" | "inference";
}

export interface LearningStatus {
  readonly spam: number;
  readonly ham: number;
  /** The reports of spam whose near copies are caught. */
  readonly fuzzy: number;
  /** Whether there are enough lessons (`min_learns`) for the classifiers to score mail. */
  readonly isActive: boolean;
  /** Advice for the operator while more lessons are needed. */
  readonly missing: string | undefined;
  /** Whether the classifiers count towards a refusal, and if not, why. */
  readonly mayRefuse: boolean;
  readonly refusalObstacle: string | undefined;
}

/** Below this many lessons of a kind, the status advises teaching more. */
const PLENTY = 200;

/** At most 5 KB of hashes, without readable text. It reuses the words of a scan, and can be taught at any later time. */
export function compactLesson(message: Message, config: LearnConfig): Buffer {
  if (isProbe(message)) return Buffer.alloc(0);
  return encodeLesson(lessonOf(message, config.actions.subject));
}

/** A probe of the doctor's, which may lie in a mailbox like any mail, teaches nothing. */
export const isNoLesson = (message: Teachable): boolean =>
  Buffer.isBuffer(message) ? message.length === 0 : isProbe(message);

/** Each change resolves to whether it had any effect, and rejects with `StoreUnavailable` if the store is down. */
export class Teacher {
  readonly #config: LearnConfig;
  readonly #store: Store;
  readonly #lessonStore: LessonStore;
  readonly #now: () => Date;
  readonly #onLesson: (() => void) | undefined;

  constructor(
    config: LearnConfig,
    { store, now = () => new Date(), onLesson }: { store: Store; now?: () => Date; onLesson?: () => void },
    durability?: Durability,
  ) {
    this.#config = config;
    this.#store = store;
    this.#lessonStore = new LessonStore(store, durability);
    this.#now = now;
    this.#onLesson = onLesson;
  }

  /** Teaches the classifiers. Spam also marks its near copies, and ham withdraws such marks. */
  learn(kind: Kind, message: Teachable, { user, automatic }: TeachOptions = {}): Promise<boolean> {
    const labels = { kind, fuzzy: automatic === "inference" ? undefined : kind, isAutomatic: automatic !== undefined };
    // A stranger can copy a message's id and words, and must not turn its lesson round by that.
    const stands = (old: Labels): boolean => automatic === "inference" || (automatic === "trap" && !old.isAutomatic);
    return this.#relabel(message, user, (old) => (old && stands(old) ? old : labels));
  }

  forget(message: Teachable, { user }: Pick<TeachOptions, "user"> = {}): Promise<boolean> {
    return this.#relabel(message, user, () => undefined);
  }

  /** Marks near copies, and leaves the classifiers alone. */
  addFuzzy(message: Teachable): Promise<boolean> {
    return this.#relabel(message, undefined, (old) => ({ kind: old?.kind, fuzzy: "spam", isAutomatic: false }));
  }

  /** Withdraws every mark that matches, and leaves the classifiers alone. */
  withdrawFuzzy(message: Teachable): Promise<boolean> {
    return this.#relabel(message, undefined, (old) => ({ kind: old?.kind, fuzzy: "ham", isAutomatic: false }));
  }

  async status(): Promise<LearningStatus> {
    const { spam, ham, fuzzy } = await countLessons(this.#store);
    const counts = { spam, ham, fuzzy };
    const { min_learns } = this.#config.classifier;
    const isActive = Math.min(counts.spam, counts.ham) >= min_learns;
    const model = isActive ? await new ModelCache(this.#store).info() : { refusalObstacle: TOO_FEW_LESSONS };
    const { refusalObstacle } = model ?? { refusalObstacle: NOT_FITTED };
    const mayRefuse = !refusalObstacle && !this.#config.actions.cautious;
    const obstacle = this.#config.actions.cautious ? "actions.cautious is set" : refusalObstacle;
    return { ...counts, isActive, missing: adviceOn(counts, min_learns), mayRefuse, refusalObstacle: obstacle };
  }

  async #relabel(message: Teachable, address: string | undefined, labelsFor: (old?: Labels) => Labels | undefined) {
    if (isNoLesson(message)) return false;
    this.#onLesson?.();
    const lesson = this.#lessonOf(message);
    const user = this.#config.classifier.per_user ? userHash(address) : 0;
    const time = this.#now().getTime() / 1000;
    return this.#lessonStore.change(keyOf(lesson, user), (old) => {
      const labels = labelsFor(old);
      if (!labels) return old && null;
      const { kind, fuzzy, isAutomatic } = labels;
      if (old && old.kind === kind && old.fuzzy === fuzzy && old.isAutomatic === isAutomatic) return undefined;
      // Keep the words that were first stored, so that a model can subtract exactly what it added.
      return { kind, fuzzy, isAutomatic, time, user, lesson: old?.lesson ?? lesson };
    });
  }

  #lessonOf(message: Teachable): Lesson {
    const lesson = Buffer.isBuffer(message) ? decodeLesson(message) : lessonOf(message, this.#config.actions.subject);
    if (!lesson) throw new Error("the saved lesson is damaged, or from a later version: teach the message itself");
    return lesson;
  }
}

function adviceOn(counts: Record<Kind, number>, needed: number): string | undefined {
  const below = (count: number): Kind[] => (["spam", "ham"] as const).filter((kind) => counts[kind] < count);
  if (below(needed).length > 0) {
    const amounts = below(needed).map((kind) => `${needed - counts[kind]} more ${kind}`);
    const commands = below(needed).map((kind) => `"postern learn ${kind} FOLDER"`);
    return `The classifiers have no say until they learn ${amounts.join(" and ")}: run ${commands.join(" and ")}.`;
  }
  if (below(PLENTY).length === 0) return undefined;
  return `The classifiers are still cautious: teach them more ${below(PLENTY).join(" and ")}, ${PLENTY} of each or more.`;
}
