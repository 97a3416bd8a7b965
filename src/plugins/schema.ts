import { z } from "zod";
import { filePath, flag, namedSections } from "../config/fields.js";

export const pluginsShape = {
  plugins: namedSections(
    z.string(),
    z.strictObject({
      path: filePath.describe("The JavaScript module."),
      // We cannot tell which of a plugin's options are passwords.
      options: z.record(z.string(), z.unknown()).default({}).meta({ secret: true }),
      enabled: flag.default(true),
    }),
  ),
};

export type PluginsConfig = z.output<z.ZodObject<typeof pluginsShape>>;
