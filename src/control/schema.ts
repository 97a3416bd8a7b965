import { z } from "zod";
import { text } from "../config/fields.js";

export const controllerShape = {
  controller: z.strictObject({ bind_socket: text.optional() }).optional(),
};

export type ControllerConfig = z.output<z.ZodObject<typeof controllerShape>>;
