// Adding members by paste or from a file, and the export. The file travels in the forms, so no step keeps any state.

import { decodeQuickly } from "../../util/decode.js";
import { type Content, html } from "../../util/html.js";
import { CSV_TITLES, csvRow, type MembersFile, readMembers } from "../import/members-file.js";
import { EMPTY, FUTURE, PAST, type StatusColumn } from "../import/status-columns.js";
import { join, type NewMember, whyNoMember } from "../members/members.js";
import { viewOf } from "../members/view.js";
import { membersOf } from "../tables.js";
import { choice, form, hidden } from "./layout.js";
import { type Download, fieldOf, type Page, Refusal, type SignedIn } from "./visit.js";
import type { Word } from "./words/en.js";

const MAX_FILE_BYTES = 2 * 2 ** 20;
/** The service, which also delivers the posts, does nothing else while it reads them. */
const MAX_LINES = 20_000;
const MAX_SHOWN = 20;
/** Writes that are made together share a transaction. */
const BATCH = 200;
const SPREADSHEET = /^(PK\x03\x04|\xd0\xcf\x11\xe0)/;
const VALUE_WORDS = new Map<string, Word>([
  [EMPTY, "empty"],
  [PAST, "past_date"],
  [FUTURE, "future_date"],
]);

export function showAdding(visit: SignedIn): Page {
  const { say } = visit;
  const pasting = html`<label>${say("paste_hint")}<textarea name="text" rows="6" required autocapitalize="none" spellcheck="false"
    placeholder="Kim Doe &lt;kim@example.org&gt;&#10;lee@example.net"></textarea></label>
    <button>${say("next")}</button>`;
  const uploading = html`<label>${say("file_hint")}<input type="file" name="file" required></label>
    <button>${say("next")}</button>`;
  const body = html`<p>${say("consent")}</p>
    <section><h2>${say("paste")}</h2>${form(visit, "import", pasting, { hasFile: true })}</section>
    <section><h2>${say("import")}</h2>${form(visit, "import", uploading, { hasFile: true })}</section>`;
  return { title: say("add_members"), body };
}

async function bytesIn(visit: SignedIn): Promise<Buffer> {
  const file = visit.form.get("file");
  const bytes =
    file instanceof Blob
      ? Buffer.from(await file.arrayBuffer())
      : visit.form.has("text")
        ? Buffer.from(fieldOf(visit, "text"))
        : Buffer.from(fieldOf(visit, "bytes"), "base64url");
  if (bytes.length > MAX_FILE_BYTES) throw new Refusal(413, "too_big");
  if (decodeQuickly(bytes).split(/\r\n?|\n/, MAX_LINES + 2).length > MAX_LINES + 1) throw new Refusal(413, "too_big");
  if (SPREADSHEET.test(bytes.toString("latin1", 0, 4))) throw new Refusal(400, "spreadsheet");
  return bytes;
}

/** The file as the owner's answers so far have it read. A status value is named by its place in its column. */
function readAsChosen(visit: SignedIn, bytes: Buffer): MembersFile {
  const encoding = fieldOf(visit, "encoding") || undefined;
  const file = readMembers(bytes, { encoding });
  const ticked = new Set(visit.form.getAll("keep"));
  const keep = new Map<number, string[]>();
  for (const { column, values } of file.statusColumns) {
    const kept = values.filter((_, index) => ticked.has(`${column}:${index}`)).map(({ value }) => value);
    if (kept.length === 0) return file;
    keep.set(column, kept);
  }
  return keep.size > 0 ? readMembers(bytes, { encoding, keep }) : file;
}

async function plan({ context, list }: SignedIn, file: MembersFile) {
  const faults = [...file.faults];
  const wanted = new Map<string, NewMember>();
  for (const { line, ...member } of file.members) {
    const obstacle = whyNoMember(context.lists, list, member.address);
    if (obstacle) faults.push(`line ${line}: ${member.address} cannot be a member: ${obstacle}`);
    else if (!wanted.has(member.address)) wanted.set(member.address, member);
  }
  const named = wanted.size;
  for await (const [address] of membersOf(context.store, list).entries()) wanted.delete(address);
  return { faults, fresh: [...wanted.values()], known: named - wanted.size };
}

/** Asks what is unclear, and then shows what would be added. It changes nothing. */
export async function importMembers(visit: SignedIn): Promise<Page> {
  const { base, say } = visit;
  const bytes = await bytesIn(visit);
  const file = readAsChosen(visit, bytes);
  const step = (action: string, carried: readonly string[], fields: Content): Content => {
    const answers = carried.map((name) => visit.form.getAll(name).map((value) => hidden(name, `${value}`)));
    return form(visit, action, [hidden("bytes", bytes.toString("base64url")), answers, fields], { hasFile: true });
  };
  const question = (carried: readonly string[], fields: Content): Page => ({
    title: say("add_members"),
    body: html`<section>${step("import", carried, [fields, html`<button>${say("next")}</button>`])}</section>`,
  });
  if (file.encodings.length > 0) {
    const samples = file.encodings.map(({ encoding, sample }) =>
      choice("radio", "encoding", encoding, html`${sample} <span class="faint">${encoding}</span>`),
    );
    return question([], html`<fieldset><legend>${say("which_encoding")}</legend>${samples}</fieldset>`);
  }
  if (file.statusColumns.length > 0) {
    const columns = file.statusColumns.map((column) => statusQuestion(visit, column));
    return question(["encoding"], [html`<p>${say("which_rows")}</p>`, columns]);
  }
  const { faults, fresh, known } = await plan(visit, file);
  const names = fresh.map(({ name, address }) => (name ? `${name} <${address}>` : address));
  const adding = html`${choice("checkbox", "notify", "yes", say("send_welcome"), true)}
    <p class="buttons"><button>${say("add_count", { count: fresh.length })}</button></p>`;
  const body = html`${listing(visit, "faulty", faults)}${listing(visit, "notes", file.notes)}${listing(visit, "fresh", names)}
    ${known > 0 && html`<p>${say("known", { count: known })}</p>`}
    ${fresh.length > 0 ? step("add", ["encoding", "keep"], adding) : html`<p>${say("nobody_to_add")}</p>`}
    <p><a href="${base}add">${say("cancel")}</a></p>`;
  return { title: say("check_first"), body };
}

function statusQuestion({ say }: SignedIn, { column, title, values }: StatusColumn): Content {
  const boxes = values.map(({ value, rows }, index) => {
    const word = VALUE_WORDS.get(value);
    const shown = word ? say(word) : value;
    return choice("checkbox", "keep", `${column}:${index}`, html`${shown} <span class="faint">(${rows})</span>`);
  });
  return html`<fieldset><legend>${title}</legend>${boxes}</fieldset>`;
}

function listing({ say }: SignedIn, title: Word, lines: readonly string[]): Content {
  if (lines.length === 0) return undefined;
  const items = (some: readonly string[]): Content => html`<ul>${some.map((line) => html`<li>${line}</li>`)}</ul>`;
  const rest = lines.slice(MAX_SHOWN);
  return html`<section><h2${title === "faulty" && html` class="bad"`}>${say(title)} (${lines.length})</h2>${items(lines.slice(0, MAX_SHOWN))}
    ${rest.length > 0 && html`<details><summary>${say("show_all")}</summary>${items(rest)}</details>`}</section>`;
}

export async function addMembers(visit: SignedIn): Promise<Page> {
  const { context, list, visitor, base, say } = visit;
  const { fresh } = await plan(visit, readAsChosen(visit, await bytesIn(visit)));
  const tell = fieldOf(visit, "notify") ? "member" : "nobody";
  let count = 0;
  for (let start = 0; start < fresh.length; start += BATCH) {
    const batch = fresh.slice(start, start + BATCH).map((member) => join(context, list, member, tell));
    count += (await Promise.all(batch)).filter(Boolean).length;
  }
  context.log.info({ list: list.address, by: `<${visitor.address}>`, count }, "list page: members added");
  const body = html`<p class="notice" role="status">${say("added", { count })}</p>
    <p><a class="button" href="${base}members">${say("members")}</a></p>`;
  return { title: say("add_members"), body };
}

export async function exportMembers({ context, list, visitor }: SignedIn): Promise<Download> {
  // Excel reads UTF-8 only with the mark.
  const lines = [`\ufeff${CSV_TITLES}`];
  for await (const [address, member] of membersOf(context.store, list).entries())
    lines.push(csvRow(viewOf(address, member)));
  context.log.info({ list: list.address, by: `<${visitor.address}>` }, "list page: members exported");
  return { filename: `${list.name}-members.csv`, content: Buffer.from(`${lines.join("\r\n")}\r\n`) };
}
