// Writes the reference pages from the records that define them. A test fails when they are out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { configurationPage, rulesPage } from "./reference/markdown.js";
import { commandList, keyList } from "./reference/mdoc.js";
import { firstConfBlock, smtpdExamples } from "./reference/smtpd-conf.js";

const inProject = (path) => new URL(`../${path}`, import.meta.url);
const GENERATED = /(?<=^\.\\" From here, npm run docs writes\.\n)[\s\S]*(?=^\.\\" Up to here\.\n)/m;

function manualPage(path, lines) {
  return [path, readFileSync(inProject(path), "utf8").replace(GENERATED, () => `${lines.join("\n")}\n`)];
}

/** The first block of a page that shows smtpd.conf with the socket's listener. */
function withSmtpdConf(path: string) {
  const text = readFileSync(inProject(path), "utf8");
  const block = /^```text\n[^`]*^listen on socket[^`]*^```\n/m;
  if (!block.test(text)) throw new Error(`${path} no longer shows smtpd.conf`);
  return [path, text.replace(block, firstConfBlock)];
}

/** Each as [path, text]. */
export async function referencePages() {
  return [
    ["docs/rules.md", await rulesPage()],
    ["docs/configuration.md", configurationPage()],
    manualPage("man/postern.1", commandList()),
    manualPage("man/postern.conf.5", keyList()),
    ...["README.md", "docs/smtpd-conf.md"].map(withSmtpdConf),
    ...smtpdExamples(),
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of await referencePages()) writeFileSync(inProject(path), text);
}
