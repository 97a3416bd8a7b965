import { z } from "zod";
import { bytes, filePath, listOf, text } from "../config/fields.js";

export const storeShape = {
  state_dir: filePath.default("/var/db/postern").describe("Where the filter keeps what it remembers."),
  state_max_size: bytes
    .refine((size) => size >= 1024 * 1024, "expected at least 1mb")
    .optional()
    .describe("The most that the store under `state_dir` may hold; 2gb if not set."),
  redis: z.strictObject({ servers: listOf(text).optional() }).optional(),
};

export type StoreConfig = z.output<z.ZodObject<typeof storeShape>>;
