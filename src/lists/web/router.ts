// Finds the page for a request, and lets through only those who may have it.
import type { IncomingMessage, ServerResponse } from "node:http";
import { html } from "../../util/html.js";
import { reasonOf, stackOf } from "../../util/reason.js";
import type { DeliveryContext } from "../delivery/send-copy.js";
import type { List } from "../list.js";
import { isSame } from "../tokens.js";
import { pagesUrl } from "./address.js";
import { showLists, showSignIn } from "./public-pages.js";
import { clientOf, isFromElsewhere, readForm, sessionIn } from "./request.js";
import { respond } from "./response.js";
import { hasArchive, mayReadArchive } from "./rights.js";
import { type Access, ROUTES } from "./routes.js";
import { findVisitor, formToken } from "./sessions.js";
import { type Answer, fieldOf, type Page, Refusal, type SignedIn, type Visit } from "./visit.js";
import { wordsFor } from "./words/words.js";

const MAX_FORM_BYTES = { usual: 16 * 1024, admin: 4 * 2 ** 20 };
/** Without the look behind, each slash of a long run would be tried as its start. */
const FINAL_SLASHES = /(?<!\/)\/+$/;

export async function answerPage(context: DeliveryContext, request: IncomingMessage, response: ServerResponse) {
  const [, path = "", search = ""] = /^([^?]*)\??(.*)$/.exec(request.url ?? "") ?? [];
  const lists = context.lists.managed.filter(({ web_url }) => web_url);
  // The proxy may or may not pass on the path of `web_url`.
  const segments = path.split("/");
  const list = lists.find(({ id }) => segments.includes(id));
  if (!list) return answerIndex(lists, path, response);

  let visit: Visit = {
    ...{ context, list, ...wordsFor(list), base: new URL(pagesUrl(list)).pathname },
    path: segments.slice(segments.lastIndexOf(list.id) + 1).join("/"),
    ...{ query: new URLSearchParams(search), form: new FormData(), client: clientOf(request), visitor: undefined },
  };
  // Without the final slash, a browser would not send the cookie.
  if (segments.at(-1) === list.id) return respond(response, visit, { to: "" });
  try {
    const session = sessionIn(request);
    if (session) visit = { ...visit, visitor: await findVisitor(context, list, session) };
    respond(response, visit, await route(visit, request));
  } catch (error) {
    if (!(error instanceof Refusal))
      context.log.warn({ list: list.address, because: reasonOf(error), stack: stackOf(error) }, "list page: failed");
    respond(response, visit, refusalPage(visit, error instanceof Refusal ? error : new Refusal(503, "unavailable")));
  }
}

function answerIndex(lists: readonly List[], path: string, response: ServerResponse): void {
  const wanted = path.replace(FINAL_SLASHES, "");
  const here = lists.filter(({ web_url = "" }) =>
    ["", new URL(web_url).pathname.replace(FINAL_SLASHES, "")].includes(wanted),
  );
  const words = wordsFor((here[0] ?? lists[0]) as List);
  const missing = { status: 404, title: words.say("not_found"), body: "" };
  respond(response, words, here.length > 0 ? showLists(words, here) : missing);
}

async function route(visit: Visit, request: IncomingMessage): Promise<Answer> {
  const { list, visitor, path } = visit;
  const found = ROUTES[`${request.method === "HEAD" ? "GET" : request.method} ${path}`];
  if (!found || (found.access === "reader" && !hasArchive(list))) throw new Refusal(404, "not_found");
  if (!isAllowed(visit, found.access)) {
    if (visitor) throw new Refusal(403, "forbidden");
    return showSignIn(visit);
  }
  if (request.method !== "POST") return found.answer(visit as SignedIn);

  if (isFromElsewhere(request, new URL(pagesUrl(list)).origin)) throw new Refusal(403, "stale_form");
  const form = await readForm(request, found.access === "admin" ? MAX_FORM_BYTES.admin : MAX_FORM_BYTES.usual);
  const posted = { ...visit, form };
  // The forms for anyone make no use of the session.
  if (found.access !== "anyone" && !(visitor && isSame(fieldOf(posted, "form_token"), formToken(visitor))))
    throw new Refusal(403, "stale_form");
  return found.answer(posted as SignedIn);
}

function isAllowed(visit: Visit, access: Access): boolean {
  const { visitor } = visit;
  const allowed: Record<Access, unknown> = {
    anyone: true,
    reader: mayReadArchive(visit),
    visitor,
    member: visitor?.member,
    admin: visitor?.isAdmin,
  };
  return Boolean(allowed[access]);
}

function refusalPage({ say, base }: Visit, { status, word }: Refusal): Page {
  const body = html`<section><p>${say(word)}</p><p><a href="${base}">${say("to_start")}</a></p></section>`;
  return { status, title: say("refused_title"), body };
}
