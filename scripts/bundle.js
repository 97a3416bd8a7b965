// Joins each program and the libraries that it always needs into one script, for src/process/launcher.cts.
// Node takes several times as long to find, read and link hundreds of modules as to run them.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { basename, dirname, join, relative } from "node:path";
import { root } from "./dependencies.js";

/** The programs in each bundle. Each gets a starter, dist/NAME.cjs, beside its module, and runs only what it imports. */
const PROGRAMS = {
  front: ["filter/postern", "filter/dkimsign"],
  signer: ["filter/dkimsign-worker", "filter/dkimsign-loader"],
  worker: ["filter/postern-worker"],
  service: ["filter/postern-service", "control/scan/worker"],
  loader: ["filter/postern-loader"],
  commands: ["cli/main", "settings/check"],
};

/** Few runs need these, and the text of a bundle stays in memory. They are loaded from node_modules. */
const SELDOM_USED = [
  "csv-parse",
  "fzstd",
  "imapflow",
  "ioredis",
  "mailparser",
  "nodemailer/lib/smtp-connection",
  "smtp-server",
];

/** Libraries require these at once, for features that are seldom or never used. They are loaded when first touched. */
const EARLY_REQUIRE =
  /^const (\w+) = require\(('(?:joi|encoding-japanese|\.\/mimetypes|thread-stream|node:https|node:dns)')\)(\.promises)?;?$/gm;
const EARLY_SCHEMA = /^const (\w+) = (Joi\..*);$/gm;

const FROM_LAUNCHER = "require, importModule, requireFrom, late, launch, distUrl, programToRun";
const BUNDLES = join(root, "dist/bundles");

export async function bundle() {
  rmSync(BUNDLES, { recursive: true, force: true });
  for (const [name, programs] of Object.entries(PROGRAMS)) for (const program of programs) writeStarter(program, name);
  const esbuild = await bundlerIfItRuns();
  if (!esbuild) return console.error("esbuild does not run here, so Postern will take a second longer to start.");

  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: Object.keys(PROGRAMS).map((name) => ({ in: `bundle:${name}`, out: name })),
    outdir: BUNDLES,
    write: false,
    metafile: true,
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20.19",
    supported: { "dynamic-import": false },
    external: SELDOM_USED,
    plugins: [{ name: "postern", setup: adaptModules }],
    banner: { js: `(function (given) { "use strict"; const { ${FROM_LAUNCHER} } = given; let launched;` },
    footer: { js: "return launched; })" },
    legalComments: "none",
    sourcemap: "external",
    sourcesContent: false,
    logLevel: "warning",
  });
  mkdirSync(BUNDLES);
  for (const { path, text } of outputFiles.filter(({ path }) => path.endsWith(".js")))
    writeBundle(path, text, JSON.parse(outputFiles.find((file) => file.path === `${path}.map`).text));
  writeLicences(Object.keys(metafile.inputs));
}

/** It is a native program, which exists for the BSDs too, but not for every machine. */
async function bundlerIfItRuns() {
  try {
    const esbuild = await import("esbuild");
    await esbuild.transform("");
    return esbuild;
  } catch {
    return undefined;
  }
}

function writeStarter(program, name) {
  const path = join(root, `dist/${program}.cjs`);
  mkdirSync(dirname(path), { recursive: true });
  const launcher = relative(dirname(path), join(root, "dist/process/launcher.cjs"));
  writeFileSync(path, `require("${launcher}").launch("${name}", "${program}");\n`);
}

function adaptModules({ onLoad, onResolve }) {
  onResolve({ filter: /^bundle:/ }, ({ path }) => ({ path: path.slice("bundle:".length), namespace: "bundle" }));
  onLoad({ filter: /./, namespace: "bundle" }, ({ path }) => ({
    contents: PROGRAMS[path]
      .map((name) => `if (programToRun === "${name}") launched = require("./${name}.ts");`)
      .join("\n"),
    resolveDir: join(root, "src"),
  }));
  // A module keeps the address that it has in dist/, and so finds its files. Only the launcher can import a plugin.
  onLoad({ filter: /\.ts$/ }, ({ path }) => {
    const address = relative(join(root, "src"), path).replace(/\.ts$/, ".js");
    const contents = readFileSync(path, "utf8")
      .replaceAll("import.meta.url", `(distUrl + "${address}")`)
      .replace(/\bimport\((?!")/g, "importModule(");
    return { contents, loader: "ts" };
  });
  // The loader needs the rules for few configurations, and then borrows them from the commands.
  onResolve({ filter: /\/settings\/check\.js$/ }, ({ importer }) =>
    importer.endsWith("/postern-loader.ts") ? { path: "settings/check", namespace: "commands" } : undefined,
  );
  onLoad({ filter: /./, namespace: "commands" }, ({ path }) => ({
    contents: `module.exports = launch("commands", "${path}");`,
  }));
  onLoad({ filter: /\/node_modules\/(?:mailauth|libmime|pino)\/lib\/.*\.js$/ }, ({ path }) => ({
    contents: readFileSync(path, "utf8")
      .replace(EARLY_REQUIRE, `const $1 = late(() => requireFrom("${path.split("/node_modules/").at(-1)}")($2)$3);`)
      .replace(EARLY_SCHEMA, "const $1 = late(() => $2);"),
  }));
  // iconv-lite asks for each of these tables when it meets that charset.
  onResolve({ filter: /^\.\/tables\/[\w-]+\.json$/ }, ({ path, importer }) =>
    importer.includes("/iconv-lite/") ? { path: join("iconv-lite/encodings", path), external: true } : undefined,
  );
}

function writeBundle(path, text, map) {
  // One character beyond Latin-1 would double the memory that the text takes. esbuild leaves them in regexps and comments.
  const code = text.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const digest = createHash("sha256").update(code).digest("hex").slice(0, 16);
  writeFileSync(path, `// ${digest}\n${code}`);

  // A whole source map takes a fifth of a second to read, which a worker must not spend on an error.
  const sourceMap = new SourceMap(map);
  const indexOf = new Map(map.sources.map((source, index) => [source, index]));
  const lines = text.split("\n").flatMap((line, number) => {
    const { generatedLine, originalSource, originalLine } = sourceMap.findEntry(number, line.search(/\S|$/));
    return generatedLine === number ? [indexOf.get(originalSource), originalLine + 1] : [-1, 0];
  });
  const files = map.sources.map((source) => relative(root, join(BUNDLES, source)));
  writeFileSync(`${path}.lines`, JSON.stringify({ digest, files, lines: [-1, 0, ...lines] }));
}

function writeLicences(inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...packages].sort().flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `${basename(folder)}\n\n${readFileSync(join(root, folder, file), "utf8")}`),
  );
  writeFileSync(join(BUNDLES, "LICENSES"), notices.join("\n\n"));
}
