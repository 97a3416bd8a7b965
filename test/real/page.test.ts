import { expect, test } from "vitest";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { CONFIG, deliver, letter, useSite } from "./site.js";

const CONTROLLER = 'controller { secure_ip = "127.0.0.1"; }';
const RULE = "regexp { ODD { re = 'X-Odd=/yes/'; score = 3; } }";
const CALL = `const [path, body] = process.argv.slice(1);
  const options = body ? { method: "POST", headers: { "Content-Type": "application/json" }, body } : {};
  fetch("http://127.0.0.1:11334/api/" + path, options).then((answer) => answer.text()).then(console.log);`;

describeOnSmtpd("the page's service, as the filter's user", (version) => {
  const site = useSite(version, { config: `${CONFIG}${CONTROLLER} ${RULE}` });
  const postern = async (...args) => (await site.run(["postern", ...args])).stdout;
  const api = async (path, fields) =>
    JSON.parse((await site.run(["node", "-e", CALL, path, fields ? JSON.stringify(fields) : ""])).stdout);
  const isJunk = async () => (await deliver(site, letter({ fields: { "X-Odd": "yes" } }))).junk;
  /** Workers look for changes at most once a second. */
  const becomes = (wanted) => expect.poll(isJunk, { timeout: 30_000, interval: 500 }).toBe(wanted);

  test("adjusts a weight, which outlasts a reload and is undone by root's command", async () => {
    await site.waitForLog(/controller: listening/);
    expect(await isJunk()).toBe(false);
    const change = { name: "ODD", value: "9" };
    await expect
      .poll(async () => (await api("effect", change)).moves, { timeout: 30_000 })
      .toEqual([{ from: "delivered", to: "junk", count: 1 }]);
    expect(await api("adjust", change)).toEqual({ from: 3, to: 9 });
    await becomes(true);
    expect(await postern("reload")).toContain("has reloaded");
    expect(await isJunk()).toBe(true);
    expect(await postern("check")).toContain("ODD is adjusted to 9");
    expect(await postern("adjust", "--undo", "ODD")).toContain("is now 3");
    await becomes(false);
  }, 120_000);

  test("asks the doctor, and the overview remembers the findings", async () => {
    await site.waitForLog(/controller: listening/);
    const { findings } = await api("doctor", {});
    expect(findings).toContainEqual(expect.objectContaining({ level: "ok", check: "store" }));
    expect((await api("overview")).doctor.findings).toEqual(findings);
  }, 120_000);
});
