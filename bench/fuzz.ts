// Feeds our own parsers with damaged and swollen copies of our fixtures. CONTRIBUTING.md has the method.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, program } from "commander";
import { faultOf, growthFault, watchForStalls } from "./fuzz/checks.js";
import { MAIL_TARGETS } from "./fuzz/mail.js";
import { Mutator } from "./fuzz/mutator.js";
import { SITE_TARGETS } from "./fuzz/site.js";
import { WIRE_TARGETS } from "./fuzz/wire.js";

/**
 * Each makes `{ seeds, words, read }`, given an empty folder. `read` takes bytes, and throws at anything but a result or
 * the parser's own clear error. `words` are those of the format that the seeds lack.
 */
const TARGETS = { ...MAIL_TARGETS, ...SITE_TARGETS, ...WIRE_TARGETS };
const MAX_FAULTS = 5;
/** One input in so many is swollen. */
const SWELLING_TURN = 4;

const options = program
  .description("Fuzzes the parsers that Postern has of its own.")
  .addArgument(new Argument("[target...]").choices(Object.keys(TARGETS)))
  .option("--seconds <count>", "for each target", Number, 10)
  .option("--seed <number>", "the same one gives the same inputs", Number, 1)
  .option("--out <folder>", "where failing inputs are saved", join(tmpdir(), "postern-fuzz"))
  .option("--replay <file>", "read only this saved input")
  .parse()
  .opts();
const out = resolve(options.out);
const replayed = options.replay && readFileSync(options.replay, "latin1");
mkdirSync(out, { recursive: true });
const scratch = mkdtempSync(join(tmpdir(), "postern-fuzz-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const begin = watchForStalls(join(out, "stalled"));

async function fuzz(name) {
  const target = await TARGETS[name](mkdtempSync(join(scratch, name)));
  const seeds = target.seeds.map((seed) => (Buffer.isBuffer(seed) ? seed : Buffer.from(seed)).toString("latin1"));
  const mutator = new Mutator(options.seed, seeds, target.words);
  const counts = { inputs: 0, faults: 0 };
  function read(input) {
    const bytes = Buffer.from(input, "latin1");
    begin(bytes);
    return target.read(bytes);
  }
  function count(fault) {
    counts.inputs++;
    if (!fault) return;
    const file = join(out, `${name}-${options.seed}-${counts.inputs}`);
    if (!options.replay) writeFileSync(file, fault.input, "latin1");
    console.log(`${name}: ${fault.reason}\n  saved as ${options.replay ?? file}`);
    counts.faults++;
  }
  for (const input of options.replay ? [replayed] : seeds) count(await faultOf(read, input));
  const end = performance.now() + (options.replay ? 0 : options.seconds * 1000);
  while (performance.now() < end && counts.faults < MAX_FAULTS) {
    const isSwollen = counts.inputs % SWELLING_TURN === 0;
    count(await (isSwollen ? growthFault(read, mutator.swelling()) : faultOf(read, mutator.damaged())));
  }
  return counts;
}

const rows = {};
for (const name of program.args.length > 0 ? program.args : Object.keys(TARGETS)) rows[name] = await fuzz(name);
console.table(rows);
process.exit(Object.values(rows).some(({ faults }) => faults > 0) ? 1 : 0);
