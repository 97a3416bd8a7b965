import type { z } from "zod";

export const learnShape = {};

export type LearnConfig = Omit<z.output<z.ZodObject<typeof learnShape>>, string>;
