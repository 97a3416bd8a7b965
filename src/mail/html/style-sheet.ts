import { cascade, parseStyle, type Style, withoutComments } from "./style.js";
import { tokenise } from "./tokens.js";

const SIMPLE_SELECTOR = /^(?:[a-z][a-z0-9]*)?(?:[.#][\w-]+)?$/;
/** Of one element. */
const MAX_CLASSES = 32;
const INTERACTION = /:(?:hover|active|focus|visited)/;

/** Styles apply to what comes before them too, so they are read first, which seldom goes beyond the head. */
export function readStyleSheet(html: string): StyleSheet {
  const sheet = new StyleSheet();
  let end = 0;
  for (const { 0: endTag, index } of html.matchAll(/<\/style\s*>?/gi)) end = index + endTag.length;
  let inStyle = false;
  tokenise(html.slice(0, end), {
    open(name, { media }) {
      inStyle = name === "style" && (!media || /^(?:all|screen)$/i.test(media.trim()));
    },
    close() {
      inStyle = false;
    },
    text(css) {
      if (inStyle) sheet.add(css);
    },
  });
  return sheet;
}

/** The rules of a document that select by element, class or id alone and stand outside at-rules such as @media. */
export class StyleSheet {
  /** Whether a rule that we cannot match sets colours, so that those we work out may be wrong. */
  hasUnmatchedColours = false;
  readonly #rules = new Map<string, Style | undefined>();

  add(source: string): void {
    const css = withoutComments(source).replace(/<!--|-->/g, "");
    let depth = 0;
    let ruleStart = 0;
    let blockStart = 0;
    for (const { 0: mark, index } of css.matchAll(/[{}]/g)) {
      if (mark === "{") {
        if (depth++ === 0) blockStart = index;
      } else if (depth > 0 && --depth === 0) {
        this.#addRule(css.slice(ruleStart, blockStart), css.slice(blockStart + 1, index));
        ruleStart = index + 1;
      }
    }
  }

  styleOf(name: string, classes: string | undefined, id: string | undefined): Style | undefined {
    const rules = this.#rules;
    if (rules.size === 0) return undefined;
    let style = rules.get(name);
    for (const className of classes?.toLowerCase().split(/\s+/, MAX_CLASSES) ?? []) {
      style = cascade(cascade(style, rules.get(`.${className}`)), rules.get(`${name}.${className}`));
    }
    if (id === undefined) return style;
    const selector = `#${id.toLowerCase()}`;
    return cascade(cascade(style, rules.get(selector)), rules.get(name + selector));
  }

  #addRule(prelude: string, declarations: string): void {
    // A statement such as @import may come before the selectors.
    const selectors = prelude.slice(prelude.lastIndexOf(";") + 1).toLowerCase();
    if (selectors.includes("@")) return;
    const style = parseStyle(declarations);
    if (Object.keys(style).length === 0) return;
    for (const written of selectors.split(",")) {
      const selector = written.trim().replace(/:link$/, "");
      if (SIMPLE_SELECTOR.test(selector)) this.#rules.set(selector, cascade(this.#rules.get(selector), style));
      else if (!INTERACTION.test(selector) && setsColours(style)) this.hasUnmatchedColours = true;
    }
  }
}

function setsColours(style: Style): boolean {
  const { colour, background, backgroundImage, important } = style;
  return (colour ?? background ?? backgroundImage) !== undefined || (important !== undefined && setsColours(important));
}
