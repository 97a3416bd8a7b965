import type { z } from "zod";

export const mapsShape = {};

export type MapsConfig = Omit<z.output<z.ZodObject<typeof mapsShape>>, string>;
