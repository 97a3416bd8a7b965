import * as z from "zod";
import { filePath, flag, namedSections } from "../../config/fields.js";

export const pluginsShape = {
  plugins: namedSections(
    z.string(),
    z.strictObject({
      path: filePath.describe("The JavaScript module."),
      // We cannot tell which of a plugin's options are passwords.
      options: z
        .record(z.string(), z.unknown())
        .default({})
        .meta({ secret: true, description: "Settings that are passed to the plugin." }),
      enabled: flag.default(true).describe("False turns it off."),
    }),
  ),
};

export type PluginsConfig = z.output<z.ZodObject<typeof pluginsShape>>;
