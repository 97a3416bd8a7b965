import { Option, program } from "commander";
import { VERSIONS, whyNoSmtpd } from "../test/support/smtpd.js";
import { GOOD_FATES, GOOD_PAGES, soak } from "./soak/run.js";

/** Between the second fifth of the calm and its last. */
const MAX_GROWTH = 1.15;

const {
  messages,
  faultLength,
  smtpd: version,
} = program
  .description("Sends mail through real smtpd under faults. As root, after .ci/install; see docs/performance.md.")
  .option("--messages <count>", "how many at least", Number, 100_000)
  .option("--fault-length <count>", "how many messages each fault lasts", Number, 500)
  .addOption(new Option("--smtpd <version>").choices(VERSIONS).default("7.6"))
  .parse()
  .opts();
if (whyNoSmtpd(version)) program.error(whyNoSmtpd(version));

const began = Date.now();
const onProgress = (count) => console.error(`${count} messages after ${Math.round((Date.now() - began) / 1000)} s`);
const { fates, files, pages, suffered, memory, smtpdRuns } = await soak({ version, messages, faultLength, onProgress });
console.table(suffered);
console.table(files);
console.table({ ...fates, ...pages });
console.log(`PSS in MB through the calm second half: ${memory.join(" ")}`);
console.log(`smtpd ${version} ${smtpdRuns ? "ran throughout" : "EXITED"}`);
const isFlat = Math.max(...memory.slice(-2)) <= MAX_GROWTH * Math.max(...memory.slice(2, 4));
if (!isFlat) console.log("MEMORY GREW");
const isAllGood = Object.keys({ ...fates, ...pages }).every((fate) => [...GOOD_FATES, ...GOOD_PAGES].includes(fate));
process.exitCode = smtpdRuns && isFlat && isAllGood ? 0 : 1;
