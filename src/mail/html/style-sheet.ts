import { memoize } from "../../util/memoize.js";
import { knownElement } from "./elements.js";
import { BACKGROUND_IMAGE, cascade, parseStyle, type Style, withoutComments } from "./style.js";
import { ATTRIBUTE, BLANK, END, START_TAG, TEXT, Tokens } from "./tokens.js";

const STYLE = knownElement("style");
const STYLE_END = /<\/style\s*>?/gi;
const BRACE = /[{}]/g;
const SIMPLE_SELECTOR = /^(?:[a-z][a-z0-9]*)?(?:[.#][\w-]+)?$/;
/** Of one element. */
const MAX_CLASSES = 32;
const INTERACTION = /:(?:hover|active|focus|visited)/;

/** Styles apply to what comes before them too, so they are read first, which seldom goes beyond the head. */
export function readStyleSheet(html: string): StyleSheet {
  const sheet = new StyleSheet();
  let end = 0;
  while (STYLE_END.test(html)) end = STYLE_END.lastIndex;
  if (end === 0) return sheet;
  const tokens = new Tokens(html.slice(0, end));
  let inStyle = false;
  for (let token = tokens.next(); token !== END; token = tokens.next()) {
    if (token !== TEXT && token !== BLANK)
      inStyle = token === START_TAG && tokens.element === STYLE && isForScreens(tokens);
    else if (inStyle) sheet.add(tokens.text());
  }
  return sheet;
}

function isForScreens(tag: Tokens): boolean {
  const media = tag.attribute(ATTRIBUTE.media);
  return !media || /^(?:all|screen)$/i.test(media.trim());
}

/** The rules of a document that select by element, class or id alone and stand outside at-rules such as @media. */
export class StyleSheet {
  /** Whether a rule that we cannot match sets colours, so that those we work out may be wrong. */
  hasUnmatchedColours = false;
  readonly #rules = new Map<string, Style | undefined>();
  /** The classes that the rules name, and whether any names an id. */
  readonly #classes = new Set<string>();
  #hasIds = false;
  /** By a class attribute's value, those of its classes that have rules. */
  readonly #styledClasses = new Map<string, string[]>();

  add(source: string): void {
    const css = withoutComments(source).replace(/<!--|-->/g, "");
    let depth = 0;
    let ruleStart = 0;
    let blockStart = 0;
    while (BRACE.test(css)) {
      const index = BRACE.lastIndex - 1;
      if (css[index] === "{") {
        if (depth++ === 0) blockStart = index;
      } else if (depth > 0 && --depth === 0) {
        this.#addRule(css.slice(ruleStart, blockStart), css.slice(blockStart + 1, index));
        ruleStart = index + 1;
      }
    }
  }

  /** For the start tag that `tag` stands at. */
  styleOf(tag: Tokens): Style | undefined {
    const rules = this.#rules;
    if (rules.size === 0) return undefined;
    const { name } = tag.element;
    let style = rules.get(name);
    const classes = this.#classes.size > 0 && tag.attribute(ATTRIBUTE.class);
    if (classes) {
      for (const className of memoize(this.#styledClasses, classes, this.#styledAmong)) {
        style = cascade(cascade(style, rules.get(`.${className}`)), rules.get(`${name}.${className}`));
      }
    }
    const id = this.#hasIds ? tag.attribute(ATTRIBUTE.id) : undefined;
    if (id === undefined) return style;
    const selector = `#${id.toLowerCase()}`;
    return cascade(cascade(style, rules.get(selector)), rules.get(name + selector));
  }

  readonly #styledAmong = (classes: string): string[] =>
    classes
      .toLowerCase()
      .split(/\s+/, MAX_CLASSES)
      .filter((name) => this.#classes.has(name));

  #addRule(prelude: string, declarations: string): void {
    // A statement such as @import may come before the selectors.
    const selectors = prelude.slice(prelude.lastIndexOf(";") + 1).toLowerCase();
    if (selectors.includes("@")) return;
    const style = parseStyle(declarations);
    if (style.isEmpty) return;
    for (const written of selectors.split(",")) {
      const selector = written.trim().replace(/:link$/, "");
      if (SIMPLE_SELECTOR.test(selector)) this.#addSimpleRule(selector, style);
      else if (!INTERACTION.test(selector) && setsColours(style)) this.hasUnmatchedColours = true;
    }
  }

  #addSimpleRule(selector: string, style: Style): void {
    this.#rules.set(selector, cascade(this.#rules.get(selector), style));
    const dot = selector.indexOf(".");
    if (dot >= 0) this.#classes.add(selector.slice(dot + 1));
    this.#hasIds ||= selector.includes("#");
  }
}

function setsColours({ colour, background, decided, important }: Style): boolean {
  if ((colour ?? background) !== undefined || decided & BACKGROUND_IMAGE) return true;
  return important !== undefined && setsColours(important);
}
