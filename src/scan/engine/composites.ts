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
  readonly share?: number;
}

type Removal = NonNullable<Composite["policy"]> | "force";

type CompositeAtom = { readonly removal: Removal | undefined } & (
  | { readonly symbol: string; readonly option: string | undefined }
  | { readonly group: string; readonly sign: "+" | "-" | "" }
);

export interface CompiledComposite extends Composite {
  readonly tree: Expression<CompositeAtom>;
  readonly atoms: readonly CompositeAtom[];
}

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

export function matchesOf(atom: CompositeAtom, found: ReadonlyMap<string, RawSymbol>): RawSymbol[] {
  if ("group" in atom) return [...found.values()].filter((symbol) => matches(atom, symbol));
  const symbol = found.get(atom.symbol);
  return symbol && matches(atom, symbol) ? [symbol] : [];
}

export interface CompositeResult {
  readonly symbols: RawSymbol[];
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
export function applyComposites(hits: readonly RawSymbol[], composites: readonly CompiledComposite[]): CompositeResult {
  const found = new Map(hits.map((symbol) => [symbol.name, symbol]));
  const requests = new Map<string, RemovalRequest[]>();
  const isPresent = (atom: CompositeAtom): number => Number(matchesOf(atom, found).length > 0);
  for (const { name, group, description, score, tree, policy = "remove_all" } of composites) {
    if (!evaluate(tree, isPresent)) continue;
    const parts = new Set<string>();
    for (const atom of supportOf(tree, isPresent)) {
      for (const part of matchesOf(atom, found)) {
        parts.add(part.name);
        requests.set(part.name, [...(requests.get(part.name) ?? []), { by: name, removal: atom.removal ?? policy }]);
      }
    }
    const options = parts.size > 0 ? [[...parts].join(", ")] : [];
    found.set(name, { name, group, description, score, options, isComposite: true });
  }
  return removeParts(found, requests);
}

// Where composites disagree over a part it is kept, unless one forces its removal.
function removeParts(
  found: ReadonlyMap<string, RawSymbol>,
  requests: ReadonlyMap<string, readonly RemovalRequest[]>,
): CompositeResult {
  const cancelled = new Set<string>();
  const hidden = new Map<string, string>();
  if (requests.size === 0) return { symbols: [...found.values()], cancelled, hidden };
  const symbols = [...found.values()].flatMap((symbol) => {
    const [first, ...others] = requests.get(symbol.name) ?? [];
    if (!first) return symbol;
    const removals = [first, ...others].map(({ removal }) => removal);
    const isKeptBy = (policy: Removal): boolean =>
      !removals.includes("force") && removals.some((removal) => removal === "leave" || removal === policy);
    const staysListed = isKeptBy("remove_weight");
    if (isKeptBy("remove_symbol")) {
      if (!staysListed) hidden.set(symbol.name, first.by);
      return symbol;
    }
    cancelled.add(symbol.name);
    return staysListed ? { ...symbol, score: 0 } : [];
  });
  return { symbols, cancelled, hidden };
}
