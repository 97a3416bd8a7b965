import { type AtomReader, atomsOf, type Expression, evaluate, parseExpression, supportOf } from "./expression.js";
import type { Composite } from "./rule.js";

/** A symbol before limits are applied. */
export interface RawSymbol {
  readonly name: string;
  readonly group: string;
  readonly description: string;
  readonly score: number;
  readonly options: readonly string[];
  readonly isComposite: boolean;
  /** How much of its weight a rule has earned. */
  readonly share: number;
}

type Removal = NonNullable<Composite["policy"]> | "force";

export type CompositeAtom = { readonly removal: Removal | undefined } & (
  | { readonly symbol: string; readonly option: string | undefined }
  | { readonly group: string; readonly sign: "+" | "-" | "" }
);

export interface CompiledComposite extends Composite {
  readonly tree: Expression<CompositeAtom>;
  readonly atoms: readonly CompositeAtom[];
}

const NONE: readonly RawSymbol[] = [];
const NOTHING_REMOVED = { cancelled: new Set<string>(), hidden: new Map<string, string>() };

const ATOM = /([-~^]?)(?:g([+-]?):([\w.-]+)|([A-Za-z_]\w*)(?:\[([^\]]*)\])?)/y;
const REMOVAL_BY_PREFIX: Readonly<Record<string, Removal>> = { "-": "leave", "~": "remove_symbol", "^": "force" };

const readAtom: AtomReader<CompositeAtom> = (text, start) => {
  ATOM.lastIndex = start;
  const [written, prefix = "", sign, group, symbol = "", option] = ATOM.exec(text) ?? [];
  if (written === undefined) return undefined;
  if (option?.startsWith("/")) throw new Error(`${written}: an option is compared as text, not as a pattern`);
  const removal = REMOVAL_BY_PREFIX[prefix];
  const atom = group ? { removal, group, sign: sign as "+" | "-" | "" } : { removal, symbol, option };
  return { atom, end: start + written.length };
};

/** Throws if the expression cannot be read. */
export function compileComposite(composite: Composite): CompiledComposite {
  const tree = parseExpression(composite.expression, readAtom);
  return { ...composite, tree, atoms: atomsOf(tree) };
}

/** A group matches only rules' symbols, not composites, so a composite may belong to a group that it tests. */
export function refersTo(atom: CompositeAtom, { name, group, isComposite }: RawSymbol): boolean {
  return "symbol" in atom ? atom.symbol === name : atom.group === group && !isComposite;
}

function matches(atom: CompositeAtom, symbol: RawSymbol): boolean {
  if (!refersTo(atom, symbol)) return false;
  if ("symbol" in atom) return atom.option === undefined || symbol.options.includes(atom.option);
  return !atom.sign || (atom.sign === "+" ? symbol.score > 0 : symbol.score < 0);
}

export function matchesOf(atom: CompositeAtom, found: ReadonlyMap<string, RawSymbol>): readonly RawSymbol[] {
  if ("group" in atom) return [...found.values()].filter((symbol) => matches(atom, symbol));
  const symbol = found.get(atom.symbol);
  return symbol && matches(atom, symbol) ? [symbol] : NONE;
}

export interface CompositeResult {
  readonly symbols: RawSymbol[];
  /** By name, with the composites that hit, and before any part is removed. */
  readonly found: ReadonlyMap<string, RawSymbol>;
  /** The symbols whose weight was taken away, and with it any action. */
  readonly cancelled: ReadonlySet<string>;
  /** The symbols that count but are not shown, each with the composite that hides it. */
  readonly hidden: ReadonlyMap<string, string>;
}

interface RemovalRequest {
  readonly by: string;
  readonly removal: Removal;
}

/** `composites` are in dependency order. All see every symbol; parts are removed afterwards. */
export function applyComposites(
  hits: ReadonlyMap<string, RawSymbol>,
  composites: readonly CompiledComposite[],
): CompositeResult {
  let withComposites: Map<string, RawSymbol> | undefined;
  let requests: Map<string, RemovalRequest[]> | undefined;
  const isPresent = (atom: CompositeAtom): number => (matchesOf(atom, withComposites ?? hits).length > 0 ? 1 : 0);
  for (const composite of composites) {
    if (!evaluate(composite.tree, isPresent)) continue;
    const { name, group, description, score, tree, policy = "remove_all" } = composite;
    withComposites ??= new Map(hits);
    requests ??= new Map();
    const parts = new Set<string>();
    for (const atom of supportOf(tree, isPresent)) {
      for (const part of matchesOf(atom, withComposites)) {
        parts.add(part.name);
        requests.set(part.name, [...(requests.get(part.name) ?? []), { by: name, removal: atom.removal ?? policy }]);
      }
    }
    const options = parts.size > 0 ? [[...parts].join(", ")] : [];
    withComposites.set(name, { name, group, description, options, score, isComposite: true, share: 1 });
  }
  if (withComposites && requests) return removeParts(withComposites, requests);
  const { cancelled, hidden } = NOTHING_REMOVED;
  return { symbols: [...hits.values()], found: hits, cancelled, hidden };
}

// Where composites disagree over a part it is kept, unless one forces its removal.
function removeParts(
  found: ReadonlyMap<string, RawSymbol>,
  requests: ReadonlyMap<string, readonly RemovalRequest[]>,
): CompositeResult {
  const cancelled = new Set<string>();
  const hidden = new Map<string, string>();
  const symbols: RawSymbol[] = [];
  for (const symbol of found.values()) {
    const wishes = requests.get(symbol.name);
    if (!wishes) symbols.push(symbol);
    else if (isKeptBy("remove_symbol", wishes)) {
      if (!isKeptBy("remove_weight", wishes)) hidden.set(symbol.name, (wishes[0] as RemovalRequest).by);
      symbols.push(symbol);
    } else {
      cancelled.add(symbol.name);
      if (isKeptBy("remove_weight", wishes)) symbols.push({ ...symbol, score: 0 });
    }
  }
  return { symbols, found, cancelled, hidden };
}

const isKeptBy = (policy: Removal, requests: readonly RemovalRequest[]): boolean =>
  requests.every(({ removal }) => removal !== "force") &&
  requests.some(({ removal }) => removal === "leave" || removal === policy);
