// What filters/filter-postern-dkimsign runs.
import { runFilter } from "../process/run-filter.js";

void runFilter({
  loader: new URL("dkimsign-loader.js", import.meta.url),
  worker: new URL("dkimsign-worker.js", import.meta.url),
  args: process.argv.slice(2),
});
