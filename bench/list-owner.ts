import { loadConfig } from "../dist/config/load.js";
import { createLists } from "../dist/lists/list.js";
import { formToken, startSession } from "../dist/lists/web/sessions.js";
import { checkedSettings } from "../dist/settings/check.js";
import { configSchema } from "../dist/settings/schema.js";
import { openStore } from "../dist/store/open.js";
import { PAGES_OWNER } from "../test/support/page-requests.js";

/** Opens the store of a configuration with `pagesConfig`, and starts a session there as a mailed link would. */
export async function signInOwner(file) {
  const settings = await checkedSettings(loadConfig(file, configSchema));
  const store = openStore(settings, { mode: "filter", log: console });
  const context = { lists: createLists(settings), store, stateDir: settings.state_dir, now: () => new Date() };
  const session = await startSession(context, context.lists.managed[0], PAGES_OWNER);
  return { context, owner: { session, token: formToken({ session }) } };
}
