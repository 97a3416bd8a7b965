// Runs a program from its bundle, which scripts/bundle.js has made, with V8's code cache if there is one that fits.
// It is CommonJS because Node's loader of ES modules takes a third as long to start as Node itself.
import fs = require("node:fs");
import url = require("node:url");
import vm = require("node:vm");

interface Bundle {
  readonly path: string;
  readonly source: string;
  readonly digest: string;
  origins?: Origins;
}

/** What scripts/bundle.js writes beside a bundle: for each of its lines, the index of a file and a line in that. */
interface Origins {
  readonly digest: string;
  readonly files: readonly string[];
  readonly lines: readonly number[];
}

const DIST = __dirname.slice(0, __dirname.lastIndexOf("/") + 1);
const CACHES = `${DIST}code-cache`;
const running = new Map<string, Bundle>();

/** `program` is the path of a module in dist/, without its ending. */
function launch(name: string, program: string): unknown {
  // The modules do the same work, and only start more slowly. A debugger or profiler shows them by their names.
  const isExamined = process.execArgv.some((flag) => /^--(inspect|cpu-prof|heap-prof)/.test(flag));
  const bundle = isExamined ? undefined : readBundle(name);
  if (!bundle) return import(`../${program}.js`);
  running.set(`/bundles/${name}.js`, bundle);
  Error.prepareStackTrace = formatStack;
  return compile(name, bundle).runInThisContext()({
    require,
    importModule: (specifier: string) => import(specifier),
    requireFrom: (module: string) => require("node:module").createRequire(require.resolve(module)),
    late,
    launch,
    distUrl: url.pathToFileURL(DIST).href,
    programToRun: program,
  });
}

/** Stands in for the object that `load` gives, and calls it when the first property is read. */
function late(load: () => Record<PropertyKey, unknown>): object {
  let loaded: ReturnType<typeof load> | undefined;
  const get = (_: object, key: PropertyKey): unknown => {
    loaded ??= load();
    const value = loaded[key];
    return typeof value === "function" ? value.bind(loaded) : value;
  };
  return new Proxy({}, { get });
}

function readBundle(name: string): Bundle | undefined {
  const path = `${DIST}bundles/${name}.js`;
  const source = contentOf(path)?.toString("latin1");
  return source ? { path, source, digest: source.slice("// ".length, source.indexOf("\n")) } : undefined;
}

function compile(name: string, { path, source, digest }: Bundle): vm.Script {
  const [label, cache] = [labelOf(digest), contentOf(`${CACHES}/${name}`)];
  const fits = cache?.toString("latin1", 0, label.length) === label;
  return new vm.Script(source, { filename: path, cachedData: fits ? cache.subarray(label.length) : undefined });
}

/** For scripts/code-cache.js. Nothing is cached at run time, so only those who can change the code can change this. */
function writeCodeCache(name: string): void {
  const { path, source, digest } = readBundle(name) as Bundle;
  const { setFlagsFromString } = require("node:v8");
  setFlagsFromString("--no-lazy");
  const script = new vm.Script(source, { filename: path });
  // A cache serves only a process that has the flags with which it was written.
  setFlagsFromString("--lazy");
  const draft = `${CACHES}/${name}.${process.pid}`;
  fs.mkdirSync(CACHES, { recursive: true });
  fs.writeFileSync(draft, Buffer.concat([Buffer.from(labelOf(digest)), script.createCachedData()]), { flush: true });
  fs.renameSync(draft, `${CACHES}/${name}`);
}

/** Of the code, V8 checks only the length, and of Node only V8's own version. It may crash on a wrong cache. */
function labelOf(digest: string): string {
  return `${`${digest} ${process.version} ${process.platform} ${process.arch}`.padEnd(127)}\n`;
}

function contentOf(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Makes stack traces name the sources. V8 calls this only when a stack is read. */
function formatStack(error: Error, frames: NodeJS.CallSite[]): string {
  return [Error.prototype.toString.call(error), ...frames.map(formatFrame)].join("\n    at ");
}

function formatFrame(frame: NodeJS.CallSite): string {
  const [path, line] = [frame.getFileName() ?? "", frame.getLineNumber() ?? 0];
  // Code from a cache has the path at which the cache was written, and the package may have moved since.
  const bundle = running.get(path.slice(path.lastIndexOf("/bundles/")));
  if (!bundle) return String(frame);
  bundle.origins ??= JSON.parse(contentOf(`${bundle.path}.lines`)?.toString() ?? "{}") as Origins;
  const { digest, files, lines } = bundle.origins;
  // After an upgrade, the file belongs to other code than runs here.
  const [file = -1, lineThere] = digest === bundle.digest ? lines.slice(2 * line - 2, 2 * line) : [];
  if (file < 0) return String(frame);
  const place = `${DIST.slice(0, -"dist/".length)}${files[file]}:${lineThere}`;
  return String(frame).replace(`${path}:${line}:${frame.getColumnNumber()}`, () => place);
}

export = { launch, writeCodeCache };
