// The frame of every page, and the pieces that several pages share.
import { type Content, Html, html } from "../../util/html.js";
import { mayReadArchive } from "./rights.js";
import { formToken } from "./sessions.js";
import { STYLE } from "./style.js";
import type { Page, Visit } from "./visit.js";
import { ENGLISH, type Word } from "./words/en.js";
import type { Words } from "./words/words.js";

export function layout(words: Visit | Words, { title, body }: Page): Html {
  const visit = "list" in words ? words : undefined;
  return html`<!doctype html>
<html lang="${words.language}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}${visit && ` · ${visit.list.address}`}</title>
<style>${new Html(STYLE)}</style>
${visit && html`<header><a class="list" href="${visit.base}">${visit.list.address}</a>${navigation(visit)}</header>`}
<main>${visit && outcome(visit)}<h1>${title}</h1>${body}</main>
${visit && footer(visit)}
</html>`;
}

function navigation(visit: Visit): Content {
  const { visitor, base, path, say } = visit;
  const tabs: [isShown: unknown, word: Word, ...paths: string[]][] = [
    [true, "about", ""],
    [mayReadArchive(visit), "archive", "archive", "thread"],
    [visitor?.member, "settings", "settings", "leave", "move"],
    [visitor?.isAdmin, "queue", "queue", "held"],
    [visitor?.isAdmin, "members", "members", "member", "add", "import"],
  ];
  const links = tabs
    .filter(([isShown]) => isShown)
    .map(([, word, ...paths]) => {
      return html`<a href="${base}${paths[0]}"${paths.includes(path) && html` aria-current="page"`}>${say(word)}</a>`;
    });
  return links.length > 1 && html`<nav>${links}</nav>`;
}

function outcome({ query, say }: Visit): Content {
  const word = [...query.keys()].find((key) => key.startsWith("said_") && Object.hasOwn(ENGLISH, key));
  return word && html`<p class="notice" role="status">${say(word as Word)}</p>`;
}

function footer(visit: Visit): Content {
  const { visitor, say } = visit;
  if (!visitor) return undefined;
  const button = html`<button class="plain">${say("sign_out")}</button>`;
  return html`<footer><span>${say("signed_in", { address: visitor.address })}</span>${form(visit, "sign-out", button)}</footer>`;
}

export function form({ base, visitor }: Visit, action: string, content: Content, { hasFile = false } = {}): Html {
  const encoding = hasFile && html` enctype="multipart/form-data"`;
  const token = visitor && hidden("form_token", formToken(visitor));
  return html`<form method="post" action="${base}${action}"${encoding}>${token}${content}</form>`;
}

export function hidden(name: string, value: string): Html {
  return html`<input type="hidden" name="${name}" value="${value}">`;
}

export function choice(type: "radio" | "checkbox", name: string, value: string, label: Content, isOn = false): Html {
  return html`<label class="choice"><input type="${type}" name="${name}" value="${value}"${isOn && " checked"}><span>${label}</span></label>`;
}

export function addressField(label: string): Html {
  // type="email" would refuse or rewrite some addresses with a domain outside ASCII.
  return html`<label>${label}<input name="address" inputmode="email" autocomplete="email" autocapitalize="none" spellcheck="false" maxlength="254" required></label>`;
}

export function pathTo({ base }: Visit, page: string, query: Record<string, string | number>): string {
  const given = Object.entries(query).flatMap(([name, value]): [string, string][] =>
    value ? [[name, `${value}`]] : [],
  );
  return `${base}${page}${given.length > 0 ? "?" : ""}${new URLSearchParams(given)}`;
}

export function searchForm({ base, query, say }: Visit, page: string, label: Word): Html {
  return html`<form class="search" role="search" action="${base}${page}">
    <input type="search" name="q" value="${query.get("q") ?? ""}" aria-label="${say(label)}" placeholder="${say(label)}" maxlength="200">
    <button class="plain">${say("search")}</button></form>`;
}

/** Links to the pages before and after the one that shows `size` of `total` items from `start`. */
export function pager({ say }: Visit, start: number, size: number, total: number, at: (start: number) => string) {
  const back = start > 0 && html`<a class="button plain" href="${at(Math.max(start - size, 0))}">${say("back")}</a>`;
  const next = start + size < total && html`<a class="button plain" href="${at(start + size)}">${say("next")}</a>`;
  return (back || next) && html`<p class="buttons">${back}${next}</p>`;
}
