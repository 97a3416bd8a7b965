import { compilePhrases, facetFinder, type PhraseMatch, type PhraseTables } from "../facet-finder.js";
import { stems } from "../patterns.js";
import { readTables, writeTables } from "../prebuilt.js";
import { arabic } from "./arabic.js";
import { callBack } from "./call-back.js";
import { chinese } from "./chinese.js";
import { czech } from "./czech.js";
import { dutch } from "./dutch.js";
import { english, type Facet } from "./english.js";
import { french } from "./french.js";
import { german } from "./german.js";
import { indonesian } from "./indonesian.js";
import { italian } from "./italian.js";
import { japanese } from "./japanese.js";
import { korean } from "./korean.js";
import { nordic } from "./nordic.js";
import { bulgarian, greek, hungarian, romanian, thai } from "./other-languages.js";
import { polish } from "./polish.js";
import { portuguese } from "./portuguese.js";
import { russian } from "./russian.js";
import { spanish } from "./spanish.js";
import { turkish } from "./turkish.js";
import { ukrainian } from "./ukrainian.js";
import { vietnamese } from "./vietnamese.js";

/** Compared word for word, in all mail. */
const WESTERN = [english, dutch, french, german, indonesian, italian, nordic, portuguese, spanish, callBack];
/** Compared by `stems`, so a phrase needs one form of each word, and a long word must not stand alone. */
const OTHERS = [
  ...[bulgarian, czech, greek, hungarian, polish, romanian, russian, turkish, ukrainian],
  ...[arabic, chinese, japanese, korean, thai, vietnamese],
];
/** Only mail with such a letter pays for reading it a second time. */
const LETTER_OF_OTHERS =
  /[\u0100-\u0151\u0154-\u024f\u0370-\u052f\u0600-\u06ff\u0e00-\u0e7f\u1ea0-\u1eff\u3040-\u9fff\uac00-\ud7a3]/;

const COMPILERS = { western: () => compilePhrases(WESTERN), others: () => compilePhrases(OTHERS, stems) };
const tablesOf = (name: keyof typeof COMPILERS): PhraseTables =>
  (readTables(name) as PhraseTables | undefined) ?? COMPILERS[name]();

/** For the build. */
export function writePhraseTables(): void {
  for (const [name, compile] of Object.entries(COMPILERS)) writeTables(name, compile());
}

type Finder = (text: string) => PhraseMatch<Facet>[];
let findWestern: Finder | undefined;
let findOthers: Finder | undefined;

/** The matches in each of a message's texts, in their order. */
export function findFacets(texts: readonly string[]): PhraseMatch<Facet>[][] {
  const hasOthers = texts.some((text) => LETTER_OF_OTHERS.test(text));
  return texts.map((text) => {
    findWestern ??= facetFinder<Facet>(tablesOf("western"));
    if (!hasOthers) return findWestern(text);
    findOthers ??= facetFinder<Facet>(tablesOf("others"), stems);
    return [...findWestern(text), ...findOthers(text)].sort((a, b) => a.end - b.end);
  });
}
