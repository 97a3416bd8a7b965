import { expect, onTestFinished, test, vi } from "vitest";
import { startListener } from "../control/support.js";
import { mail } from "../support/filter.js";
import { fromKim, scoring, startHost } from "./support.js";

test("long lists of recipients cannot fill the store", async () => {
  const { judged } = await startHost();
  const tagged = (count) => Array.from({ length: count }, (_, index) => `kim+${"x".repeat(200)}${index}@example.org`);
  expect(await judged(scoring(20), { recipients: tagged(50) })).toContain("held=yes");
  expect(await judged(scoring(20), { recipients: tagged(100) })).toMatch(
    /inbound: add header .*its recipients take over 16 KB/,
  );
});

test("an id that cannot be released does not keep back the next", async () => {
  const { command } = await startHost();
  const { status, stderr } = await command("held", "release", "0000aaaa", "0000bbbb");
  expect(status).toBe(1);
  expect(stderr).toMatch(/No message 0000aaaa is held.*\nNo message 0000bbbb is held/);
});

test("a release of what is not held says why", async () => {
  const listener = await startListener();
  const config = `held { smtp = "${listener.address}"; max_size = 8kb; }`;
  const { send, command, change, json } = await startHost({ config });
  await change("block", "pest.example");
  const why = async ({ id }) => {
    const { status, stderr } = await command("held", "release", id);
    expect(status).toBe(1);
    return stderr;
  };
  expect(await why(await send())).toContain("was never held: it was delivered.");
  expect(await why(await send(scoring(8)))).toContain("was never held: it was delivered as junk");
  expect(await why(await send(scoring(5)))).toContain("was never held: it was deferred");
  expect(await why(await send(mail(), fromKim(["lee@example.com"])))).toContain("was never held: it was sent");
  await send(mail(), { sender: "x@pest.example" });
  expect(await why((await json("history"))[0])).toContain("was never held: it was refused before its text was sent");

  const [lost, released] = [await send(scoring(20)), await send(scoring(20))];
  expect((await command("held", "release", released.id)).status).toBe(0);
  expect(await why(released)).toContain("released already");
  expect((await command("history", released.id)).stdout).toMatch(/Released: +to kim@example\.org/);
  const arrival = await send(listener.received[0].text, { ip: "127.0.0.1" });
  expect(await why(arrival)).toContain(`is itself the release of ${released.id}`);

  for (let count = 0; count < 6; count++) await send(scoring(20, {}, "Some words.\n".repeat(100)));
  expect(await why(lost)).toContain("no longer held: newer mail has taken its room");
  expect(await why(released)).toContain("has been released already, to kim@example.org, and is no longer held");
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 8 * 86_400_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(await why(lost)).toContain("no longer held: it has expired");
});
