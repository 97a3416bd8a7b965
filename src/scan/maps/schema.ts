import * as z from "zod";
import { bytes, seconds } from "../../config/fields.js";

const DAY_SECONDS = 86_400;
/** A map is decoded to strings, which V8 limits to 512 MB. */
const MAX_SIZE = 256 * 2 ** 20;

export const mapsShape = {
  map_watch_interval: seconds
    .pipe(
      z
        .number()
        .min(0.1)
        .max(7 * DAY_SECONDS),
    )
    .default(300)
    .describe(
      "How often a map at a URL is checked for changes. Files are checked when mail comes, at most every 2 s, or this often if that is shorter.",
    ),
  map_timeout: seconds.pipe(z.number().min(0.1).max(600)).default(30).describe("How long a map's download may take."),
  map_max_size: bytes
    .pipe(z.number().min(1).max(MAX_SIZE))
    .default(64 * 2 ** 20)
    .describe("The most that one map may hold, unpacked."),
};

export type MapsConfig = z.output<z.ZodObject<typeof mapsShape>>;
