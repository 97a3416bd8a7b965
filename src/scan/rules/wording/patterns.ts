// The notation of the phrase files. Patterns are parted by line breaks or ";". Within one:
//   (a|b|)   a, b or nothing; brackets nest
//   <term>   one of the TERMS below
//   #        any number; "# million" is also a number such as 1,500,000
//   a ~ b    b follows a within a few words; not inside brackets
//   a & b    the same in either order
// Punctuation is ignored, but for % and currency signs.

const TERMS: Readonly<Record<string, string>> = {
  im: "i am|i'm|iam",
  ive: "i have|i've",
  youve: "you have|you've",
  dont: "do not|don't|dont",
  was: "has been|have been|was|were",
  money: "fund|funds|money",
  currency: "$|€|£|usd|eur|gbp",
  price: "<currency> #|# <currency>",
  mailbox: "mailbox|mail box|email|e-mail|webmail|mail account|email account|e-mail account",
  account: "account|accounts|access|card|id|profile|membership",
  locked: "suspended|locked|blocked|limited|restricted|disabled|deactivated|frozen|on hold|flagged",
  closed: "closed|deleted|terminated|suspended|deactivated|de-activated|disabled|blocked|locked|shut down|shutdown",
  verify: "verify|confirm|validate|update|reconfirm|re-confirm|authenticate",
  parcel: "parcel|package|shipment|delivery",
  coin: "bitcoin|bitcoins|btc|litecoin|ltc|monero|usdt",
  firm: "company|business|firm|organization|organisation|brand",
  women: "women|woman|girls|girl|ladies|lady|singles|wives|housewives|babes|moms|milfs|milf|chicks|beauties",
};

const PUNCTUATION = /[!"&'()*+,\-./:;<=>?[\]^_`{|}~¡«´·»¿\u2010-\u2027、。「」【】！（），：？]+/g;
const PUNCTUATION_IN_PATTERNS = /['\-./]/g;
const NUMBER = /#?\d+(?:[.,]\d+){0,8}/g;
const MILLIONS = /^\d{1,3}(?:[.,]\d{3}){2,3}(?:[.,]\d\d)?$/;
const TWO_GROUPS_OF_THREE = /[.,]\d{3}[.,]\d{3}/;
const ADDRESS = /https?:\/\/\S+/g;

/** Brings a text into the form that patterns describe. */
export function normalize(text: string): string {
  const prose = text.replace(ADDRESS, " ");
  const numbered = TWO_GROUPS_OF_THREE.test(prose)
    ? prose.replace(NUMBER, (number) => (MILLIONS.test(number) ? " # million " : " # "))
    : prose.replace(NUMBER, " # ");
  return numbered.replace(PUNCTUATION, " ");
}

const INVISIBLE = /\p{Cf}/gu;
const ENDING = /([a-z\xc0-\u024f\u0370-\u052f]{5})[a-z\xc0-\u024f\u0370-\u052f]+|([가-힣]{2})[가-힣]+/gi;

/** Cuts each word to five letters, or to two Korean syllables, so that its cases and persons read alike. */
export function stems(text: string): string {
  return text.replace(INVISIBLE, "").normalize().replace(ENDING, "$1$2");
}

/** Each pattern as its pieces, which "~" parts, and each piece as all the phrases that it stands for. */
export function readPatterns(source: string): string[][][] {
  return withTerms(source)
    .replace(PUNCTUATION_IN_PATTERNS, " ")
    .split(/[;\n]/)
    .filter((pattern) => pattern.trim() !== "")
    .flatMap((pattern) => {
      const pieces = pattern.split(/[~&]/).map((piece) => expand(piece.trim()));
      return pattern.includes("&") ? [pieces, pieces.toReversed()] : [pieces];
    });
}

function withTerms(source: string): string {
  return source.replace(/<(\w+)>/g, (written, name: string) => {
    const term = TERMS[name];
    if (term === undefined) throw new Error(`${written} is not a known term`);
    return `(${withTerms(term)})`;
  });
}

function expand(piece: string): string[] {
  const enclosing: { before: string[]; choices: string[] }[] = [];
  let choices: string[] = [];
  let phrases = [""];
  for (const token of piece.split(/([(|)])/)) {
    if (token === "(") {
      enclosing.push({ before: phrases, choices });
      choices = [];
      phrases = [""];
    } else if (token === "|") {
      choices.push(...phrases);
      phrases = [""];
    } else if (token === ")") {
      const outer = enclosing.pop();
      if (!outer) throw new Error(`a bracket is not opened in "${piece}"`);
      phrases = joinAll(outer.before, choices.concat(phrases));
      choices = outer.choices;
    } else if (token !== "") {
      phrases = joinAll(phrases, [token]);
    }
  }
  if (enclosing.length > 0) throw new Error(`a bracket is not closed in "${piece}"`);
  return choices.concat(phrases);
}

function joinAll(heads: readonly string[], tails: readonly string[]): string[] {
  const joined: string[] = [];
  for (const head of heads) {
    for (const tail of tails) joined.push(head + tail);
  }
  return joined;
}
