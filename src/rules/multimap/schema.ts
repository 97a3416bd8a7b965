import type { z } from "zod";

export const multimapShape = {};

export type MultimapConfig = Omit<z.output<z.ZodObject<typeof multimapShape>>, string>;
