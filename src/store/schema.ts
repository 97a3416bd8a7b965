import { z } from "zod";
import { filePath, listOf, text } from "../config/fields.js";

export const storeShape = {
  state_dir: filePath.default("/var/db/postern").describe("Where the filter keeps what it remembers."),
  redis: z.strictObject({ servers: listOf(text).optional() }).optional(),
};

export type StoreConfig = z.output<z.ZodObject<typeof storeShape>>;
