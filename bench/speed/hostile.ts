// What one message or one request to the list pages can cost, beside everyday ones of the same kinds.
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { EVERYDAY_FILES, EVERYDAY_REPORTS } from "../../test/support/everyday-files.js";
import { attached, HOSTILE, HOSTILE_REPORTS } from "../../test/support/hostile.js";
import {
  askPage,
  get,
  OWNER_REQUESTS,
  PAGES_ENDPOINT,
  PUBLIC_REQUESTS,
  pagesConfig,
} from "../../test/support/page-requests.js";
import { signInOwner } from "../list-owner.js";
import { cpuMs } from "../processes.js";
import { costOfOne, withFilter } from "./growth.js";
import { inbound } from "./mail.js";
import { rounded, show } from "./measure.js";

/** The driver sends all mail to kim. */
const READ_REPORTS = 'reports { address = "kim"; }';
const START_TRIES = 300;

const asMail = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, [file, make]]) => [name, () => attached(file, make())]));

function costOfRequest(setting, request, expected, isOwner) {
  const ask = (text, owner) => askPage(connect(PAGES_ENDPOINT), text, owner);
  async function work(filter, { pids, addedMb }) {
    for (let tries = 0; (await ask(get(""))).status !== 200; tries++, await sleep(100))
      if (tries > START_TRIES) throw new Error(`the list pages do not answer\n${filter.log()}`);
    const signedIn = isOwner ? await signInOwner(setting.postern.file) : undefined;
    await signedIn?.context.store.close();
    const [cpuBefore, began] = [cpuMs(pids()), performance.now()];
    const { status } = await ask(request, signedIn?.owner);
    if (status !== expected) throw new Error(`${request.slice(0, 60)} got ${status}\n${filter.log()}`);
    return { ms: rounded(performance.now() - began), "CPU ms": cpuMs(pids()) - cpuBefore, "peak MB added": addedMb() };
  }
  // The service answers, so mail would warm nothing up.
  return withFilter({ ...setting, mail: [] }, work, pagesConfig());
}

export async function hostile(setting) {
  async function table(title, cases, costOf) {
    const rows = {};
    for (const [name, each] of Object.entries(cases)) if (setting.only.test(name)) rows[name] = await costOf(each);
    if (Object.keys(rows).length > 0) show(title, rows);
  }
  const mail = (more) => (make) => costOfOne(setting, inbound(make(), 0), 1, more);
  const request =
    (isOwner) =>
    ([make, status]) =>
      costOfRequest(setting, make(), status, isOwner);
  await table("Everyday files, each the first of its kind", asMail(EVERYDAY_FILES), mail(""));
  await table("Hostile messages", HOSTILE, mail(""));
  await table("Reports from a stranger", { ...asMail(EVERYDAY_REPORTS), ...HOSTILE_REPORTS }, mail(READ_REPORTS));
  await table("Anyone's requests to the list pages", PUBLIC_REQUESTS, request(false));
  await table("An owner's requests", OWNER_REQUESTS, request(true));
}
