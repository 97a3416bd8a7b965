import { expect, test } from "vitest";
import { spawnFilter } from "../support/filter.js";
import { HOSTILE, HOSTILE_REPORTS } from "../support/hostile.js";

// How long each takes, and with how much memory, is measured by `npm run bench -- hostile`.
test("hostile messages are judged or signed by one and the same worker", { timeout: 300_000 }, async () => {
  const signing = 'dkim_signing { domain { example.net { selector = "s1"; path = "key"; } } }';
  const { send, logged, workers } = await spawnFilter({
    config: `domains = "example.org"; ${signing} task_timeout = 60s; worker_timeout = 120s;`,
  });
  await send();
  const before = workers();
  for (const [name, make] of Object.entries(HOSTILE)) {
    const message = make().replaceAll("\n", "\r\n");
    const line = await logged((await send(message)).id);
    expect(line, name).toMatch(/^\w+ inbound: (no action|greylist|add header|reject) /);
    expect(line, name).not.toContain("skipped=");
    expect((await send(message, { login: "sam" })).refusal, name).toBeUndefined();
  }
  for (const [name, make] of Object.entries(HOSTILE_REPORTS)) {
    const { id } = await send(make().replaceAll("\n", "\r\n"), { recipients: ["dmarc@example.org"] });
    expect(await logged(id), name).toMatch(/report read|a report was not read: (it|one of its) /);
  }
  expect(workers()).toEqual(before);
});
