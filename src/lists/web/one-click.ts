// One-click unsubscribe (RFC 8058).

import type { IncomingMessage, ServerResponse } from "node:http";
import { PAGE_HEADERS } from "../../net/public-server.js";
import { escapeHtml } from "../../util/html.js";
import type { DeliveryContext } from "../delivery/send-copy.js";
import { offersOneClick } from "../edit/headers.js";
import type { List } from "../list.js";
import { leaveByToken } from "../members/members.js";
import { render } from "../templates/render.js";
import { ANY_TOKEN, readLeaveToken, secretOf } from "../tokens.js";

/** The proxy may or may not pass on the path of `unsubscribe_url`. */
const LINK = new RegExp(`/([^/?]+)/(${ANY_TOKEN})([?]|$)`);

export function isOneClickLink({ lists }: DeliveryContext, url = ""): boolean {
  const id = LINK.exec(url)?.[1];
  return lists.managed.some((list) => list.id === id);
}

export async function answerOneClick(
  context: DeliveryContext,
  { url = "", method }: IncomingMessage,
  response: ServerResponse,
) {
  const [, id, token = ""] = LINK.exec(url) ?? [];
  const candidates = context.lists.managed.filter((list) => list.id === id && offersOneClick(list));
  const secret = candidates.length > 0 && (await secretOf(context.store));
  const list = secret && candidates.find((each) => readLeaveToken(secret, each, token) !== undefined);
  if (!list) return response.writeHead(404, PAGE_HEADERS).end("This link is not valid.\n");
  if (method === "GET" || method === "HEAD") {
    // Scanners and previews fetch every link, so fetching must change nothing.
    const button = `<button name="List-Unsubscribe" value="One-Click">${escapeHtml(render(list, "page_button"))}</button>`;
    return response
      .writeHead(200, PAGE_HEADERS)
      .end(page(list, "page_question", `<form method="post">${button}</form>`));
  }
  if (method !== "POST") return response.writeHead(405, { ...PAGE_HEADERS, allow: "GET, HEAD, POST" }).end();
  if (await leaveByToken(context, list, token))
    context.log.info({ list: list.address }, "list unsubscribe: by one click");
  return response.writeHead(200, PAGE_HEADERS).end(page(list, "page_done", ""));
}

function page(list: List, template: "page_question" | "page_done", form: string): string {
  return `<!doctype html>
<html lang="${list.language}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(list.address)}</title>
<p>${escapeHtml(render(list, template))}</p>
${form}
`;
}
