// The lists' HTTP socket. It faces the Internet through a proxy, so it shares nothing with the controller.

import type { IncomingMessage, ServerResponse } from "node:http";
import { startPublicServer } from "../../net/public-server.js";
import { reasonOf, stackOf } from "../../util/reason.js";
import type { DeliveryContext } from "../delivery/send-copy.js";
import { offersOneClick } from "../edit/headers.js";
import type { List } from "../list.js";
import { answerOneClick, isOneClickLink } from "./one-click.js";

export function needsWebServer(list: List): boolean {
  return offersOneClick(list) || Boolean(list.web_url);
}

export function startWebServer(context: DeliveryContext, socket: string): Promise<{ close(): void }> {
  return startPublicServer(socket, {
    answer: (request, response) => answer(context, request, response),
    onFailure: (error) =>
      context.log.warn({ because: reasonOf(error), stack: stackOf(error) }, "list unsubscribe: deferred"),
    onDown: (error) =>
      context.log.error(`one-click unsubscribe is down: cannot listen on lists.unsubscribe_socket: ${reasonOf(error)}`),
  });
}

async function answer(context: DeliveryContext, request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const hasPages = context.lists.managed.some(({ web_url }) => web_url);
  if (!hasPages || isOneClickLink(context, request.url)) return answerOneClick(context, request, response);
  return (await import("./router.js")).answerPage(context, request, response);
}
