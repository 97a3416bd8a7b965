import * as z from "zod";
import { bytes, oneOf, seconds, socketAddress } from "../../../config/fields.js";
import { ACTIONS } from "../../engine/actions.js";

export const antivirusShape = {
  antivirus: z
    .strictObject({
      clamav: z
        .strictObject({
          servers: socketAddress.describe("Where clamd listens."),
          action: oneOf(ACTIONS)
            .default("reject")
            .describe('The action that infected mail gets at least, such as "reject" or "add header".'),
          timeout: seconds.default(5).describe("How long to wait for clamd."),
          max_size: bytes.default(25 * 2 ** 20).describe("A bigger message is not sent to clamd."),
        })
        .optional(),
    })
    .prefault({}),
};

export type AntivirusConfig = z.output<z.ZodObject<typeof antivirusShape>>;
