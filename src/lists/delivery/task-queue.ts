// Work for the service. It waits in the store, so that a command or the web page can order it and a crash loses none.
import { DAY } from "../defaults.js";
import type { List } from "../list.js";
import { type ListContext, type Notice, tasksIn, type Work } from "../tables.js";
import type { TemplateName } from "../templates/en.js";
import { renderMail, type Values } from "../templates/render.js";
import { randomId } from "../tokens.js";

/** How long a task is tried. */
export const TASK_SECONDS = 7 * DAY;

export async function queueTask({ store, now, onTask }: ListContext, list: List, work: Work): Promise<void> {
  const time = now().getTime();
  // A task for a message has that message's key, so that two approvals at one time make one task.
  const key = "message" in work ? `${work.findings.time} ${work.message}` : `${time} ${randomId()}`;
  await tasksIn(store).update(key, (old) => (old ? undefined : { value: { ...work, list: list.address, time } }));
  onTask?.();
}

export function queueNotice(
  context: ListContext,
  list: List,
  template: TemplateName,
  values: Values,
  envelope: Omit<Notice, "subject" | "text">,
): Promise<void> {
  return queueTask(context, list, { kind: "notice", notice: { ...envelope, ...renderMail(list, template, values) } });
}

export async function tellModerators(
  context: ListContext,
  list: List,
  template: TemplateName,
  values: Values,
  envelope: Pick<Notice, "attach" | "replyTo"> = {},
): Promise<void> {
  for (const to of list.moderators) await queueNotice(context, list, template, values, { to, ...envelope });
}
