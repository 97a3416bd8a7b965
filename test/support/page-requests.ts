// Requests to a list's web pages, good and hostile. Each is a latin1 string: method and path, fields, an empty line, the body.
import { once } from "node:events";

const PAGES_LIST = "dev@lists.example.org";
export const PAGES_OWNER = "kim@example.org";
const BASE = "/dev.lists.example.org/";

/** The default, so for a network namespace only. */
export const PAGES_ENDPOINT = { host: "127.0.0.1", port: 11335 };
export const pagesConfig = (lmtpSocket = "lmtp") => `lists { lmtp_socket = "${lmtpSocket}"; }
list "${PAGES_LIST}" { owner = "${PAGES_OWNER}"; web_url = "https://lists.example.org"; archive = true; archive_access = "anyone"; }`;

/** `askPage` puts a visitor's secrets in the place of these two. */
const [SESSION, TOKEN] = ["{session}", "{token}"];
const FIELDS = `Cookie: a=b; postern_list=${SESSION}\nX-Forwarded-For: 192.0.2.7, 2001:db8::1\n`;

export const get = (path) => `GET ${BASE}${path}\n${FIELDS}\n`;
export const post = (path, form) =>
  `POST ${BASE}${path}\n${FIELDS}Content-Type: application/x-www-form-urlencoded\n\nform_token=${TOKEN}&${form}`;

export const BOUNDARY = "--FormEdge";
const part = (parameters, content) =>
  `--${BOUNDARY}\r\nContent-Disposition: form-data; ${parameters}\r\n\r\n${content}\r\n`;
const multipart = (path, parts) =>
  `POST ${BASE}${path}\n${FIELDS}Content-Type: multipart/form-data; boundary=${BOUNDARY}\n\n${part('name="form_token"', TOKEN)}${parts}--${BOUNDARY}--\r\n`;
export const upload = (content) => multipart("import", part('name="file"; filename="a.csv"', content));

/** For anyone, each with the status that it must get. None causes mail. */
export const PUBLIC_REQUESTS = {
  "the index": [() => "GET /\n\n", 200],
  "the first page": [() => get(""), 200],
  "a search": [() => get("archive?q=caf%C3%A9+boots&start=0"), 200],
  "a page for owners": [() => get("members"), 403],
  "a dead link": [() => post("link", `token=${"0".repeat(32)}`), 410],
  "15,000 slashes": [() => `GET ${"/".repeat(15_000)}a\n\n`, 404],
  "a search for 5,000 broken words": [() => get(`archive?q=${"%+%".repeat(5000)}`), 200],
  "3,000 cookies": [() => `GET ${BASE}\nCookie: ${"a=b; ".repeat(3000)}\n\n`, 200],
  "a form of 200 parts": [() => multipart("ask", part('name="address"', "@").repeat(200)), 400],
  "a form that is cut short": [() => multipart("ask", part('name="address"', "a")).slice(0, -20), 400],
  "a form of 1 MB": [() => post("ask", "a=&".repeat(350_000)), 413],
};

const FILE_BYTES = 2_000_000;
const filled = (unit) => unit.repeat(FILE_BYTES / unit.length);

export const OWNER_REQUESTS = {
  "an import of 19,000 members": [
    () => upload(`Name,Email\n${Array.from({ length: 19_000 }, (_, at) => `Al Doe,m${at}@example.net\n`).join("")}`),
    200,
  ],
  "an import of 2 MB of spaces": [() => upload(`${filled(" ")}a`), 200],
  "an import of 2 MB of open quotes": [() => upload(filled('\\"')), 200],
  "an import of 2 MB of open brackets": [() => upload(filled("<a@")), 200],
  "an import of a million short rows": [() => upload(filled(",\n")), 413],
  "an import of 19,000 ragged rows": [() => upload(`a\n${'"a",;|\t\n'.repeat(19_000)}`), 200],
  "an import of 19,000 columns and rows": [
    () => upload(`${"Email,".repeat(19_000)}\n${"a@b.c\n".repeat(19_000)}`),
    200,
  ],
};

/** Sends a request on a socket that has just been opened. The status is 0 if the server hung up without one. */
export async function askPage(socket, request, { session = "0".repeat(32), token = "" } = {}) {
  const [head, ...rest] = request.replace(SESSION, session).replace(TOKEN, token).split("\n\n");
  const [first, ...fields] = head.split("\n");
  const body = rest.join("\n\n");
  const lines = [`${first} HTTP/1.1`, "Host: a", "Connection: close", `Content-Length: ${body.length}`, ...fields];
  let text = "";
  socket.setEncoding("latin1").on("data", (chunk) => {
    text += chunk;
  });
  socket.write(`${lines.join("\r\n")}\r\n\r\n${body}`, "latin1");
  await once(socket, "close").catch(() => {});
  return { status: Number(/^HTTP\/1\.1 (\d+)/.exec(text)?.[1] ?? 0), text };
}
