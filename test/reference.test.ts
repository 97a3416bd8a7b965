import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { loadConfig } from "../dist/config/load.js";
import { configSchema } from "../dist/settings/schema.js";
import { KEYS } from "../scripts/reference/keys.js";
import { COMMANDS, examplesOf, pathOf } from "../scripts/reference/mdoc.js";
import { referencePages } from "../scripts/reference.js";
import { folderWith, inProject } from "./support/filter.js";

const read = (path) => readFileSync(inProject(path), "utf8");
const filesIn = (folder, pattern) =>
  readdirSync(inProject(folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`);
const PAGES = ["README.md", ...filesIn("docs", /\.md$/)];

test("the generated pages are up to date", async () => {
  const stale = (await referencePages()).filter(([path, text]) => read(path) !== text).map(([path]) => path);
  expect(stale, "run npm run docs").toEqual([]);
});

test("every key has a description, and every command examples", () => {
  expect(KEYS.filter(({ description }) => !description).map(({ key }) => key)).toEqual([]);
  expect(
    COMMANDS.filter((command) => examplesOf(command).length === 0).map((command) => pathOf(command).join(" ")),
  ).toEqual([]);
});

test("every configuration in the manual loads", () => {
  const blocks = PAGES.flatMap((page) =>
    [...read(page).matchAll(/^ *```(\w*)\n([\s\S]*?)^ *```/gm)].map(([, kind, text]) => ({ page, kind, text })),
  );
  // Other programs' files, output and diagrams name their kind.
  const examples = [
    ...blocks.filter(({ kind }) => kind === ""),
    ...["postern.conf.example", ...filesIn("examples", /postern\.conf$/)].map((page) => ({ page, text: read(page) })),
    { page: "postern.conf.5", text: /EXAMPLES\n\.Bd.*\n([\s\S]*?)\.Ed/.exec(read("man/postern.conf.5"))[1] },
  ];
  const faults = examples.flatMap(({ page, text }) => {
    try {
      loadConfig(join(folderWith({ "example.conf": text }), "example.conf"), configSchema);
      return [];
    } catch (error) {
      return `${page}: ${text.slice(0, 60)}: ${error.message.slice(0, 200)}`;
    }
  });
  expect(faults).toEqual([]);
  expect(examples.length).toBeGreaterThan(20);
});

test("every command and flag in the manual and the help exists", () => {
  const written = PAGES.flatMap((page) => read(page).match(/(?<=`|^|^[$#] |\| )postern [a-z][^`\n#|)]*/gm) ?? []);
  const lines = [
    ...written,
    ...COMMANDS.flatMap(examplesOf).flatMap((line) => line.match(/postern [a-z][^#|)]*/g) ?? []),
  ];
  const wrong = lines.filter((line) => {
    const [, ...words] = line.trim().split(/\s+/);
    const command = COMMANDS.findLast((one) => pathOf(one).every((name, index) => words[index] === name));
    const options = [command, ...(command?.commands ?? [])].flatMap((one) => one?.options ?? []);
    const isKnown = (flag) => flag === "--help" || options.some(({ short, long }) => flag === short || flag === long);
    return !command || !words.filter((word) => /^--?[a-z]/.test(word)).every(isKnown);
  });
  expect(wrong).toEqual([]);
  expect(written.length).toBeGreaterThan(50);
});

test("every link leads somewhere, and the index leads to every page", () => {
  const anchorsOf = (path) =>
    (read(path).match(/(?<=^#+ ).*/gm) ?? []).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const linksOf = (page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    }));
  const broken = PAGES.flatMap(linksOf).filter(
    ({ target, anchor }) => !existsSync(inProject(target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
  const listed = ["docs/README.md", ...linksOf("docs/README.md").map(({ target }) => target)];
  expect(PAGES.slice(1).filter((page) => !listed.includes(page))).toEqual([]);
});
