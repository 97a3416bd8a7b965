import { decodeCharset } from "./charsets.js";
import { decodeWords } from "./encoded-words.js";

/** One piece of an RFC 2231 value, such as `name*1*=`. */
interface Section {
  readonly number: number;
  readonly text: string;
  readonly escaped: boolean;
}

// A word with or without a quoted or bare value, or a comment. The semicolons between them may be missing.
const PARAMETER = /([^\s;="()]+)\s*(?:=\s*(?:"([^"\\]*(?:\\.[^"\\]*)*)"?|([^;]*)))?|\([^()]*\)/gs;
const FORGOTTEN_SEMICOLON = /\s(?=(?:charset|boundary|name|filename|format)=)|("[^"]*")/gi;
const SECTION_NAME = /^([^*]+)\*(?:(\d+)(\*)?)?$/;
const LEADING_TOKEN = /^[\s"']*([^\s;,"'/]*)(?:\s*\/\s*([^\s;,"']*))?/;
/** As nearly all programs write them: without sections, comments, escapes or missing semicolons. */
const PLAIN_START = /[\w/.+-]+(?=;)/y;
const PLAIN_PARAMETER = /;\s*([\w-]+)=(?:"([^"\\]*)"|([^\s;"()]+))(?:;?$|(?=;))/y;

/** What comes before the parameters, in lower case: "text/plain", "attachment", "base64". */
export function leadingToken(value: string): string {
  if (value === "") return value;
  const match = LEADING_TOKEN.exec(value.includes("(") ? value.replace(/\([^()]*\)/g, " ") : value) as RegExpExecArray;
  return (match[2] === undefined ? (match[1] as string) : `${match[1]}/${match[2]}`).toLowerCase();
}

/** The parameters of Content-Type or Content-Disposition, by lower-case name. The first of a name counts. */
export function readParameters(value: string): Map<string, string> {
  return value.includes("=") ? (readPlainParameters(value) ?? readAnyParameters(value)) : new Map();
}

function readPlainParameters(value: string): Map<string, string> | undefined {
  PLAIN_START.lastIndex = 0;
  if (!PLAIN_START.test(value)) return undefined;
  const parameters = new Map<string, string>();
  PLAIN_PARAMETER.lastIndex = PLAIN_START.lastIndex;
  while (PLAIN_PARAMETER.lastIndex < value.length) {
    const match = PLAIN_PARAMETER.exec(value);
    if (!match) return undefined;
    addParameter(parameters, (match[1] as string).toLowerCase(), match[2] ?? (match[3] as string));
  }
  return parameters;
}

function addParameter(parameters: Map<string, string>, name: string, text: string): void {
  if (!parameters.has(name)) parameters.set(name, name === "boundary" ? text : decodeWords(text));
}

function readAnyParameters(value: string): Map<string, string> {
  const parameters = new Map<string, string>();
  const sectioned = new Map<string, Section[]>();
  for (const [name, text] of splitParameters(value)) {
    const [, baseName, number, star] = SECTION_NAME.exec(name) ?? [];
    if (baseName !== undefined) {
      const sections = sectioned.get(baseName) ?? [];
      sections.push({ number: Number(number ?? 0), text, escaped: number === undefined || star !== undefined });
      sectioned.set(baseName, sections);
    } else {
      addParameter(parameters, name, text);
    }
  }
  for (const [name, sections] of sectioned) parameters.set(name, joinSections(sections));
  return parameters;
}

function splitParameters(value: string): [name: string, text: string][] {
  const pairs: [string, string][] = [];
  const separated = value.replace(FORGOTTEN_SEMICOLON, (_, quoted?: string) => quoted ?? ";");
  for (const [, name, quoted, bare] of separated.matchAll(PARAMETER)) {
    // Other backslashes stay: senders do not escape those of a Windows path.
    const text = quoted?.replace(/\\(["\\])/g, "$1") ?? bare;
    if (name === undefined || text === undefined) continue;
    pairs.push([name.toLowerCase(), quoted === undefined ? withoutComment(text.trim()) : text]);
  }
  return pairs;
}

function withoutComment(text: string): string {
  return text.replace(/\s\([^()]*\)$/, "").trimEnd();
}

function joinSections(sections: Section[]): string {
  sections.sort((a, b) => a.number - b.number);
  if (!sections.some((section) => section.escaped)) return decodeWords(sections.map(({ text }) => text).join(""));
  const escaped = sections.map(({ text, escaped }) => (escaped ? text : text.replaceAll("%", "%25"))).join("");
  const [prefix = "", charset] = /^([^']*)'[^']*'/.exec(escaped) ?? [];
  const bytes = Buffer.from(escaped.slice(prefix.length))
    .toString("latin1")
    .replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return decodeCharset(Buffer.from(bytes, "latin1"), charset).replace(/[\r\n\0]+/g, " ");
}
