// Two builds side by side. They take turns every few messages, so that a busy machine hits both alike.
import { setTimeout as sleep } from "node:timers/promises";
import { cpuMs, pssMb, withDescendants } from "../processes.js";
import { rounded, SESSIONS, SETTLE_MS } from "./measure.js";

const TURN = 96;
const DIFFERENCES_SHOWN = 10;
/** The clock goes on between two runs. */
const HOURS = /^by \d+ hours$/;
/** What these learn, and when, depends on timing. */
const REPEATABLE = `check_all_filters = true; reputation { enabled = false; }
  classifier { autolearn { condemned = false; replies = false; } } logging { json = true; }`;

async function inTurns(filters, deliveries) {
  const prepared = filters.map((filter) => deliveries.map(filter.prepare));
  for (let start = 0; start < deliveries.length; start += TURN) {
    for (const [index, filter] of filters.entries())
      await filter.playAll(prepared[index].slice(start, start + TURN), SESSIONS);
  }
  await sleep(SETTLE_MS);
}

export async function compareCost(title, builds, { mail, warmUp }) {
  const filters = await Promise.all(Object.values(builds).map((build) => build.start()));
  await inTurns(filters, mail.slice(0, warmUp));
  const cpu = ({ pid }) => ({ all: cpuMs(withDescendants(pid)), front: cpuMs([pid]) });
  const before = filters.map(cpu);
  await inTurns(filters, mail.slice(warmUp));
  const rows = filters.map((filter, index) => {
    const spent = (part) => rounded((cpu(filter)[part] - before[index][part]) / (mail.length - warmUp), 2);
    const memory = rounded(pssMb(withDescendants(filter.pid)));
    return { "CPU ms": spent("all"), "in the front": spent("front"), "PSS MB": memory, skips: filter.skips() };
  });
  await Promise.all(filters.map((filter) => filter.stop()));
  console.log(
    `\n${title}: this build takes ${rounded((100 * rows[1]["CPU ms"]) / rows[0]["CPU ms"])}% of the other's CPU`,
  );
  console.table(Object.fromEntries(Object.keys(builds).map((name, index) => [name, rows[index]])));
}

/** Each message's action, score, and symbols with their evidence, as the log has them. */
async function verdictsOf(build, mail, more) {
  const filter = await build.start(more, { keepsLog: true });
  await filter.playAll(mail.map(filter.prepare), SESSIONS);
  await filter.stop();
  const lines = filter.log().split("\n");
  const verdicts = lines.filter((line) => line.includes('"size":')).map((line) => JSON.parse(line));
  const symbolsOf = ({ symbols = [] }) =>
    symbols.map(({ name, score, options }) => `${name}(${score}){${`${options}`.replace(HOURS, "")}}`).sort();
  return new Map(verdicts.map((one) => [one.id, [one.msg, `score=${one.score}`, ...symbolsOf(one)]]));
}

export async function compareVerdicts(title, { other, ours }, { mail }) {
  const once = [...new Map(mail.map((delivery) => [delivery.message, delivery])).values()];
  const [theirs, mine] = [await verdictsOf(other, once, REPEATABLE), await verdictsOf(ours, once, REPEATABLE)];
  const only = (these, those, id) => these.get(id)?.filter((item) => !those.get(id)?.includes(item));
  const differing = [...theirs.keys()].filter((id) => `${theirs.get(id)}` !== `${mine.get(id)}`);
  for (const id of differing.slice(0, DIFFERENCES_SHOWN))
    console.log(`\n${id}\n- ${only(theirs, mine, id)}\n+ ${only(mine, theirs, id)}`);
  const early = await verdictsOf(ours, once, REPEATABLE.replace("true", "false"));
  const changed = [...mine].filter(([id, [action]]) => action !== early.get(id)?.[0]);
  console.log(
    `\n${title}: of ${mine.size} verdicts, ${differing.length} differ from the other build's.`,
    `Stopping early changes ${changed.length} actions.`,
  );
  if (mine.size !== once.length || differing.length + changed.length > 0) process.exitCode = 1;
}
