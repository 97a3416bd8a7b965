import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { expect, test } from "vitest";
import { inProject } from "./support/filter.js";

/** From the top down, as in docs/architecture.md. A folder may import from those after it. */
const LAYERS =
  "index cli filter settings control pipeline summary lists reports transaction scan state learn auth mail store net process smtpd config util".split(
    " ",
  );

const layerOf = (file) => file.split(/[/.]/)[0];
const SOURCES = readdirSync(inProject("src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
/** Imports of types, and late ones, count too. */
const ourImportsOf = (file) =>
  importsOf("src", file, /(?:from |import\()"(\.[^"]+)"/g).map((name) => name.replace(/\.js$/, ".ts"));

function importsOf(folder, file, pattern) {
  const found = [...readFileSync(inProject(`${folder}/${file}`), "utf8").matchAll(pattern)].map(([, name]) => name);
  return found.map((name) => (name.startsWith(".") ? normalize(join(dirname(file), name)) : name));
}

test("imports point one way", () => {
  expect(SOURCES.filter((file) => !LAYERS.includes(layerOf(file)))).toEqual([]);
  const upward = SOURCES.flatMap((file) =>
    ourImportsOf(file)
      .filter((target) => LAYERS.indexOf(layerOf(target)) < LAYERS.indexOf(layerOf(file)))
      .map((target) => `${file} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test("no import comes back to where it began", () => {
  const cycles = [];
  const done = new Set();
  function visit(file, path) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (path.includes(file) || done.has(file)) return;
    for (const target of ourImportsOf(file)) visit(target, [...path, file]);
    done.add(file);
  }
  for (const file of SOURCES) visit(file, []);
  expect(cycles).toEqual([]);
});

/** The packages that a built module loads at once. */
function packagesOf(entry) {
  const loaded = new Set([entry]);
  const isOurs = (name) => name.endsWith(".js") && LAYERS.includes(layerOf(name));
  for (const file of loaded) {
    if (isOurs(file))
      for (const name of importsOf("dist", file, /^(?:import|export) (?:[^;]*? from )?"([^"]+)";/gm)) loaded.add(name);
  }
  return [...loaded].filter((name) => !isOurs(name) && !name.startsWith("node:"));
}

test("the front loads only Node's built-ins", () => {
  expect(packagesOf("filter/postern.js")).toEqual([]);
});

test("a worker loads no library that only commands or options need", () => {
  const packages = packagesOf("filter/postern-worker.js");
  expect(packages).toContain("pino");
  expect(
    packages.filter((name) => /^(zod|commander|ioredis|mailparser|nodemailer|smtp-server|csv-parse)/.test(name)),
  ).toEqual([]);
});
