// Markup is made only by the `html` tag, which escapes every value that it has not made itself.

export type Content = Html | string | number | false | undefined | readonly Content[];

export class Html {
  constructor(readonly markup: string) {}
}

export function html(pieces: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(pieces.map((piece, index) => piece + markupOf(values[index])).join(""));
}

function markupOf(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Html) return content.markup;
  return typeof content === "object" ? content.map(markupOf).join("") : escapeHtml(`${content}`);
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
