import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { promisify } from "node:util";
import SMTPConnection from "nodemailer/lib/smtp-connection";
import { expect, onTestFinished, test } from "vitest";
import { scoring, spf } from "../state/support.js";
import { GTUBE, inProject, mail, until } from "../support/filter.js";
import { describeUnless } from "../support/outside.js";
import { useBrowser } from "./browser.js";
import {
  PASSWORD,
  serve,
  spawnServe,
  spawnWithController,
  startListener,
  TRUSTING,
  unlessInstalled,
  WITH_PASSWORD,
} from "./support.js";

const MARKUP = '<img src="http://example.com/x" onerror="document.title=1"><b>bold</b>';
const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };

const click = (within, name) => within.getByRole("button", { name, exact: true }).click();
const shows = (within, text) => within.getByText(text).first().waitFor();
const isTooWide = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

async function deliverOverLmtp(path, to, message) {
  const socket = connect(path);
  await once(socket, "connect");
  const connection = new SMTPConnection({ connection: socket, lmtp: true, ignoreTLS: true });
  await promisify(connection.connect.bind(connection))();
  await promisify(connection.send.bind(connection))({ from: "sam@example.net", to }, message);
  connection.close();
}

describeUnless(unlessInstalled("chromium"), "the page", () => {
  const open = useBrowser();

  test("says what to set up, and signs in and out by keyboard", async () => {
    const { url, rewrite, child, http } = await spawnServe("");
    const page = await open(url);
    await shows(page, "Set a password");
    rewrite(WITH_PASSWORD);
    child.kill("SIGHUP");
    await until(async () => (await http("/stat").catch(() => ({}))).json?.has_password);
    await page.reload();
    await shows(page, "Sign in");
    await page.keyboard.type("a guess\n");
    await shows(page, "The password is wrong.");
    await page.getByLabel("Password").fill(PASSWORD);
    await page.keyboard.press("Enter");
    await shows(page, "The store works");
    await click(page, "Sign out");
    await page.getByLabel("Password").waitFor();
    expect(await page.locator("main").textContent()).not.toContain("store");
  });

  test("finds a message, explains it as inert text, and acts on it", async () => {
    const listener = await startListener();
    const config = `held { smtp = "${listener.address}"; }`;
    const host = await spawnWithController(TRUSTING, { config, zone: { "example.net": spf("192.0.2.10") } });
    await host.send(scoring(8, { Subject: "Fine watches" }));
    await host.send(mail({ Subject: MARKUP, "Message-ID": "<2@example.net>" }, `${MARKUP}\n${GTUBE}\n`));
    await until(async () => (await host.http("/api/overview")).json.messages.day["inbound reject"]);
    const page = await open(host.url);
    await page.getByRole("img", { name: "1 refused" }).waitFor();

    await page.getByRole("link", { name: "History" }).click();
    await page.getByRole("searchbox").fill("WATCHES");
    await until(async () => (await page.locator("summary").count()) === 1);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await shows(page, "SCORE_8");
    expect((await page.locator(".bar.bad").first().boundingBox()).width).toBeGreaterThan(100);
    await click(page, "This is spam");
    await shows(page, "Learned as spam.");
    expect((await host.http("/stat")).json.statfiles.map(({ revision }) => revision)).toEqual([1, 0]);
    await click(page, "Block sender");
    await shows(page, "sam@example.net is blocked.");
    await until(async () => (await host.send()).refusal);
    await click(page, "Undo");
    await shows(page, "Undone.");
    expect(await host.json("block")).toEqual([]);

    await page.goto(`${host.url}#history?action=held&text=gtube`);
    await page.getByText(MARKUP).click();
    expect(await page.locator("pre.mail").textContent()).toContain(MARKUP);
    expect(await page.locator("main img, main b").count()).toBe(0);
    await click(page, "Not spam");
    await shows(page, "Learned as ham.");
    await click(page, "Allow sender");
    await shows(page, "sam@example.net is allowed.");
    await click(page, "Release");
    await shows(page, "Released to kim@example.org.");
    expect(await page.locator("summary").textContent()).toMatch(/^Released.*to kim@example\.org/);
    await page.reload();
    await page.getByText("Released", { exact: true }).last().click();
    await shows(page, "Released to kim@example.org.");
    expect(await page.getByRole("button", { name: "Release" }).count()).toBe(0);
    expect(listener.received).toEqual([{ to: "kim@example.org", text: expect.stringContaining(GTUBE) }]);

    await page.getByRole("link", { name: "Senders" }).click();
    await click(page, "Remove");
    await shows(page, "Nobody is allowed or blocked.");
    await page.getByLabel("An address").fill("not one");
    await click(page, "Block");
    await shows(page, "is no address, domain or network");
    await page.getByLabel("An address").fill("gmail.com");
    await click(page, "Allow");
    await page.getByRole("alert").getByText("anyone can get an address").waitFor();
    await click(page, "Undo");
    await shows(page, "Nobody is allowed or blocked.");
  });

  test("leads on from an allow entry that was passed over, and adjusts after showing the effect", async () => {
    const host = await serve();
    await host.change("allow", "example.net");
    await host.send(scoring(8, { Subject: "Minutes" }));
    const page = await open(`${host.url}#rules`, PHONE);
    await page.getByLabel("Junk from").fill("20");
    await page.keyboard.press("Enter");
    await shows(page, "refused before it is junk");
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(2000);
    await page.getByLabel("Junk from").fill("12");
    await page.keyboard.press("Enter");
    await shows(page, "1 delivered instead of junk");
    expect([await host.json("adjust"), await isTooWide(page)]).toEqual([[], false]);
    await click(page, "Change from 6 to 12");
    await shows(page, "The junk threshold is now 12");
    expect(await host.json("adjust")).toMatchObject([{ name: "junk", value: 12 }]);
    await click(page, "Undo");
    await click(page, "Change from 12 to 6");
    await shows(page, "The junk threshold is now 6");
    expect(await host.json("adjust")).toEqual([]);

    await page.getByRole("link", { name: "History" }).click();
    await page.getByText("Minutes").click();
    await shows(page, "the entry was passed over");
    await click(page, "Allow without proof");
    await shows(page, "sam@example.net is allowed, even without proof.");
    expect(await host.json("allow")).toMatchObject([{}, { entry: "sam@example.net", unauthenticated: true }]);

    // The real doctor would examine this machine's smtpd. test/real/page.test.ts asks it.
    const findings = [{ level: "fault", check: "mx", text: MARKUP, fix: "Publish an MX record." }];
    await page.route("**/api/doctor", (route) => route.fulfill({ json: { time: new Date(), findings } }));
    await page.getByRole("link", { name: "Doctor" }).click();
    await shows(page, "the doctor found 1 fault.");
    expect(await page.locator(".findings").textContent()).toBe(`mx${MARKUP}Publish an MX record.`);
  });

  test("scans what is pasted, dropped or chosen, and fits a phone in the dark", async () => {
    const host = await spawnWithController();
    await host.send(scoring(20, { Subject: "W".repeat(300), From: `${"w".repeat(200)}@example.net` }));
    const page = await open(`${host.url}#scan`, PHONE);
    await page.getByRole("textbox").fill(scoring(8));
    await click(page, "Scan");
    await shows(page, "SCORE_8");
    const dataTransfer = await page.evaluateHandle((text) => {
      const dragged = new DataTransfer();
      dragged.items.add(new File([text], "dropped.eml"));
      return dragged;
    }, scoring(20));
    await page.getByRole("textbox").dispatchEvent("drop", { dataTransfer });
    await shows(page, "SCORE_20");
    await page.locator("[type=file]").setInputFiles(inProject("fixtures/try/spam.eml"));
    await shows(page, "PHISHING");
    expect(await isTooWide(page)).toBe(false);

    await until(async () => (await host.http("/metrics")).text.includes('hits_total{rule="SCORE_20"} 1'));
    await page.getByRole("link", { name: "Rules" }).click();
    await page.getByRole("searchbox").fill("score_20");
    await shows(page, /^1 of \d+ rules/);
    expect(await page.locator("summary .points").textContent()).toBe("+20.001 hit");
    await page.locator("summary").click();
    expect(await isTooWide(page)).toBe(false);
    await page.getByRole("link", { name: "What it has hit" }).click();
    await page.locator(".entry summary").click();
    await shows(page, "junk from 6, refused from 15");
    expect(await isTooWide(page)).toBe(false);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(17, 23, 27)");
  });

  test("manages members and moderates", async () => {
    const listener = await startListener();
    const list = "dev@example.org";
    const config = `lists { lmtp_socket = "lmtp"; smtp_server = "${listener.address}"; }
      list "${list}" { owner = "kim@example.org"; non_members = "hold"; }`;
    const host = await spawnWithController(TRUSTING, { config, zone: { "example.net": spf("192.0.2.10") } });
    const { message, refusal } = await host.send(mail({ To: list }), { recipients: [list] });
    expect(refusal).toBeUndefined();
    await deliverOverLmtp(`${host.folder}/lmtp`, list, message);

    const page = await open(host.url);
    await shows(page, "Moderated");
    await page.getByRole("link", { name: "Lists" }).click();
    await page.getByText("0 members").click();
    await page.getByLabel("Address of a new member").fill("ann@example.com");
    await click(page, "Add");
    await shows(page, "1 member");
    await page.getByText("Saturday").click();
    await shows(page, "Shall we meet at ten?");
    await click(page, "Approve");
    await until(() => listener.received.find(({ to, text }) => to === "ann@example.com" && text.includes("at ten?")));
    page.on("dialog", (dialog) => dialog.accept());
    await click(page, "Remove");
    await shows(page, "It has no members yet.");
  });

  test("cannot be driven or framed by another site on the same host", async () => {
    const { url, http, logged } = await serve();
    const other = createServer((_, response) => response.setHeader("Content-Type", "text/html").end("<p>Other</p>"));
    onTestFinished(() => other.close());
    await once(other.listen(0, "127.0.0.1"), "listening");
    const page = await open(`http://127.0.0.1:${other.address().port}/`);
    await page.evaluate(
      ([url, body]) => fetch(`${url}learnham`, { method: "POST", mode: "no-cors", body }).catch(() => {}),
      [url, mail()],
    );
    await logged("Requests from other web sites are refused");
    expect((await http("/stat")).json.learned).toBe(0);
    const failure = page.waitForEvent("requestfailed", (request) => request.url() === url);
    page.removeAllListeners("console");
    await page.setContent(`<iframe src="${url}"></iframe>`);
    expect((await failure).failure().errorText).toContain("BLOCKED");
  });
});
