import { commandAddress } from "../addresses.js";
import type { List } from "../list.js";
import { GERMAN } from "./de.js";
import { ENGLISH, type TemplateName } from "./en.js";

export type Values = Readonly<Record<string, string>>;

export const BUILT_IN: Readonly<Record<string, Readonly<Record<TemplateName, string>>>> = { en: ENGLISH, de: GERMAN };

/** "{{list}}" stands for the text "{list}". */
const PLACEHOLDER = /\{(\{\w+\})\}|\{(\w+)\}/g;

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].flatMap((match) => match[2] ?? []);
}

/** What every template, the footer and the info text can use. */
export function listValues(list: List): Values {
  const managed = (address: string): string => (list.route === "managed" ? address : list.owner);
  return {
    list: list.address,
    name: list.name,
    domain: list.domain,
    owner: list.owner,
    description: list.description ?? "",
    contact: managed(commandAddress(list, "owner")),
    request: managed(commandAddress(list, "request")),
    help: managed(commandAddress(list, "help")),
    subscribe: managed(commandAddress(list, "subscribe")),
    unsubscribe: managed(commandAddress(list, "unsubscribe")),
    digest: managed(commandAddress(list, "digest")),
    nodigest: managed(commandAddress(list, "nodigest")),
    resume: managed(commandAddress(list, "resume")),
  };
}

/** In one pass, so braces in a value stay text. */
export function fill(template: string, values: Values, quote = (value: string): string => value): string {
  return template.replace(PLACEHOLDER, (whole, literal: string | undefined, name: string) => {
    return literal ?? (Object.hasOwn(values, name) ? quote(values[name] as string) : whole);
  });
}

function templateOf({ templates, language }: List, name: TemplateName): string {
  const builtIn = BUILT_IN[language.split("-", 1)[0] as string] ?? ENGLISH;
  return templates?.[language]?.[name] ?? builtIn[name];
}

/** The site's own template was written for the bare values, without our words around them. */
export function isOwnTemplate({ templates, language }: List, name: TemplateName): boolean {
  return templates?.[language]?.[name] !== undefined;
}

export function render(list: List, name: TemplateName, values: Values = {}): string {
  const common = listValues(list);
  const text = fill(templateOf(list, name), { ...common, info: fill(list.info ?? "", common), ...values });
  // An empty value leaves a gap.
  return text.replace(/\n{3,}/g, "\n\n").trim();
}

/** The values that may stand in a subject are single lines. */
export function renderMail(list: List, name: TemplateName, values: Values): { subject: string; text: string } {
  const [subject = "", ...lines] = render(list, name, values).split("\n");
  return { subject, text: lines.join("\n").trim() };
}
