// The page behind a release link. It shows no more of the message than the summary did.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "pino";
import { PAGE_HEADERS, startPublicServer } from "../net/public-server.js";
import { type Content, html } from "../util/html.js";
import { reasonOf, stackOf } from "../util/reason.js";
import { lookUp, releaseForUser } from "./release.js";
import { grantOf, type Site, TOKEN } from "./site.js";
import { describe, OUTCOMES } from "./wording.js";

/** The proxy may or may not pass on the path of `summary.url`. */
const LINK = new RegExp(`/(${TOKEN})/(\\d{1,3})([?]|$)`);

export function serveLinks(site: Site, log: Logger): Promise<{ close(): void }> {
  return startPublicServer(site.config.socket, {
    answer: (request, response) => answer(site, log, request, response),
    onFailure: (error) => log.warn({ because: reasonOf(error), stack: stackOf(error) }, "release link: deferred"),
    onDown: (error) => log.error(`release links are down: cannot listen on summary.socket: ${reasonOf(error)}`),
  });
}

async function answer(site: Site, log: Logger, { url = "", method = "" }: IncomingMessage, response: ServerResponse) {
  const show = (status: number, body: Content) => response.writeHead(status, PAGE_HEADERS).end(page(body));
  if (!["GET", "HEAD", "POST"].includes(method))
    return response.writeHead(405, { ...PAGE_HEADERS, allow: "GET, HEAD, POST" }).end();
  const [, token, written] = LINK.exec(url) ?? [];
  const grant = token ? await grantOf(site, token) : undefined;
  if (grant?.kind !== "link") return show(404, html`<p>This link is not valid, or has expired.</p>`);

  const number = Number(written);
  // Scanners and previews fetch every link, so fetching must change nothing.
  const { outcome, message } =
    method === "POST" ? await releaseForUser(site, grant, number, log) : await lookUp(site, grant, number);
  const lines = message && describe(message).map((line) => html`${line}<br>`);
  const ending = outcome
    ? html`<p><strong>${OUTCOMES[outcome]}</strong></p>`
    : html`<form method="post"><button>Deliver it to ${grant.address}</button></form>`;
  const statuses = { unknown: 404, gone: 410, malware: 403, blocked: 403, later: 503, failed: 502 };
  return show(statuses[outcome as keyof typeof statuses] ?? 200, [html`<p>${lines}</p>`, ending]);
}

function page(body: Content): string {
  return html`<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Refused mail</title>
<h1>Refused mail</h1>
${body}
`.markup;
}
