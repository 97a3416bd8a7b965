// What filters/filter-postern runs. Like all of the front, it loads nothing but Node's built-ins.
import { runFilter } from "../process/run-filter.js";
import { uncheckedAnswer } from "./unchecked.js";

void runFilter({
  loader: new URL("postern-loader.js", import.meta.url),
  worker: new URL("postern-worker.js", import.meta.url),
  service: new URL("postern-service.js", import.meta.url),
  unchecked: uncheckedAnswer,
  args: process.argv.slice(2),
});
