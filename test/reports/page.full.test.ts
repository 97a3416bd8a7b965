import { expect, test } from "vitest";
import { useBrowser } from "../control/browser.js";
import { serve, TRUSTING, unlessInstalled } from "../control/support.js";
import { describeUnless } from "../support/outside.js";
import { CONFIG, commandsOn, days, dmarcXml, FORGER, FORWARDER, OWN, tlsJson, zip } from "./support.js";

describeUnless(unlessInstalled("chromium"), "the page", () => {
  const open = useBrowser();

  test("shows the sources and the advice on a phone, and a reporter's words as text", async () => {
    const forgers = Array.from({ length: 30 }, (_, index) => ({ ...FORGER, ip: `2001:db8:1:2:3:4:5:${index + 1}` }));
    const marked = dmarcXml({ reporter: "&lt;img src=x&gt;", rows: forgers });
    const files = { "saved.zip": zip({ ...days(14, { rows: [OWN, FORWARDER] }), marked, tls: tlsJson() }) };
    const site = await serve(TRUSTING, { config: CONFIG, files });
    await commandsOn(site).command("reports", "add", "saved.zip");
    const page = await open(`${site.url}#reports`, { viewport: { width: 360, height: 740 } });
    await page.getByText("17 more sources").click();
    await page.getByText("2001:db8:1:2:3:4:5:9").waitFor();
    const text = await page.locator("main").innerText();
    for (const words of ["v=DMARC1; p=quarantine", "Own server", "280 messages", "<img src=x>", "certificate-expired"])
      expect(text).toContain(words);
    expect(await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)).toBe(false);
  });
});
