// Near copies. A few hashes of shingles find the candidates, and the texts are then compared passage by passage:
// a share of common shingles alone cannot tell a copy from another message in the same template.
import { type Lesson, MAX_DIGESTS } from "./lesson.js";
import { mix } from "./word-list.js";

export const SHINGLE_ANCHORS = 12;
/** The shingles' anchors, one for each attachment and one for the message itself. 0 stands for none. */
export const ANCHORS = SHINGLE_ANCHORS + MAX_DIGESTS + 1;

export interface Likeness {
  /** From `MIN_SHARE` to 1. */
  readonly share: number;
  readonly evidence: string;
}

const SHINGLE_WORDS = 3;
const MIN_WORDS = 15;
const ANCHORED_WORDS = 120;
const MIN_SHARE = 0.7;
/** Room for a greeting with a name. More than that is a message of its own above a quotation or a template. */
const MAX_OWN_OPENING = 5;
/** Room for a name, a sum or a link. */
const MAX_MISSING_PASSAGE = 9;
/** Spam often ends in random words. */
const MAX_MISSING_END_SHARE = 0.25;

function shinglesOf({ hashes, textStart, footerStart }: Lesson, mostWords = Infinity): number[] {
  const shingles: number[] = [];
  if (footerStart - textStart < MIN_WORDS) return shingles;
  const end = Math.min(footerStart, textStart + mostWords);
  for (let start = textStart; start + SHINGLE_WORDS <= end; start++) {
    let hash = 0;
    for (let index = start; index < start + SHINGLE_WORDS; index++)
      hash = (Math.imul(hash, 0x9e3779b1) + ((hashes[index] as number) >> 1)) | 0;
    shingles.push((mix(hash) >>> 2) | 1);
  }
  return shingles;
}

/** Similar texts agree in many places: each holds the least shingle of those that fall to it. */
export function anchorsOf(lesson: Lesson): Int32Array {
  const anchors = new Int32Array(ANCHORS);
  for (const shingle of shinglesOf(lesson, ANCHORED_WORDS)) {
    const place = (shingle >> 1) % SHINGLE_ANCHORS;
    if (anchors[place] === 0 || shingle < (anchors[place] as number)) anchors[place] = shingle;
  }
  for (let file = 0; file < Math.min(lesson.digests.length / 2, MAX_DIGESTS); file++) {
    anchors[SHINGLE_ANCHORS + file] = (lesson.digests[2 * file] as number) | 1;
  }
  anchors[ANCHORS - 1] = Number.parseInt(lesson.id.slice(0, 7), 16) | 1;
  return anchors;
}

function sharesFile({ digests: some }: Lesson, { digests: others }: Lesson): boolean {
  return some.some(
    (half, at) => at % 2 === 0 && others.some((other, to) => other === half && others[to + 1] === some[at + 1]),
  );
}

/** Undefined unless `copy` is a near copy of `reported`. */
export function likeness(copy: Lesson, reported: Lesson): Likeness | undefined {
  if (copy.id === reported.id) return { share: 1, evidence: "this message was reported" };
  if (sharesFile(copy, reported)) return { share: 1, evidence: "the same attachment" };
  const [copyShingles, reportedShingles] = [shinglesOf(copy), shinglesOf(reported)];
  const added = gapsOf(copyShingles, new Set(reportedShingles));
  const missing = gapsOf(reportedShingles, new Set(copyShingles));
  const share = Math.min(added.sharedShare, missing.sharedShare);
  const isCopy =
    share >= MIN_SHARE &&
    Math.max(added.opening, missing.opening) <= MAX_OWN_OPENING &&
    missing.longestInside <= MAX_MISSING_PASSAGE &&
    missing.end <= MAX_MISSING_END_SHARE * reportedShingles.length;
  return isCopy ? { share, evidence: `${Math.floor(share * 100)}% the same text` } : undefined;
}

/** The runs of words that are in no shingle of the other text. */
function gapsOf(shingles: readonly number[], other: ReadonlySet<number>) {
  const words = shingles.length + SHINGLE_WORDS - 1;
  const gaps: number[] = [];
  let sharedUpTo = 0;
  for (let start = 0; start < shingles.length; start++) {
    if (!other.has(shingles[start] as number)) continue;
    gaps.push(Math.max(start - sharedUpTo, 0));
    sharedUpTo = start + SHINGLE_WORDS;
  }
  const [opening = 0, ...inside] = gaps;
  const end = words - sharedUpTo;
  const unshared = gaps.reduce((sum, gap) => sum + gap, end);
  return { opening, longestInside: Math.max(0, ...inside), end, sharedShare: 1 - unshared / words };
}
