// The lines that a site's backup has before those of its store. docs/store-formats.md describes them.
import { isAbsolute, normalize } from "node:path";
import * as z from "zod";

/** A line of a backup holds a file in base64. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;

const fullPath = z.string().refine((path) => isAbsolute(path) && normalize(path) === path && !/\p{Cc}|\/$/u.test(path));

/** By name, as ids differ from host to host. */
const access = z.strictObject({ mode: z.int().min(0).max(0o777), user: z.string(), group: z.string() });

const siteSchema = z.strictObject({
  config: fullPath.optional(),
  /** Whom the filter ran as. What was that user's goes to the new host's. */
  filter: z.strictObject({ user: z.string(), group: z.string() }).optional(),
});

const fileSchema = z.strictObject({
  path: fullPath,
  /** Whether it holds paths that must follow when the configuration moves to another folder. */
  isConfig: z.boolean(),
  access,
  folder: access,
  content: z.string(),
});

export const siteLinesSchema = z.tuple([siteSchema], fileSchema);

export type Access = z.output<typeof access>;
export type Site = z.output<typeof siteSchema>;
export type SavedFile = z.output<typeof fileSchema>;
