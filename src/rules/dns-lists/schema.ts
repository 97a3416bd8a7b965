import type { z } from "zod";

export const dnsListsShape = {};

export type DnsListsConfig = Omit<z.output<z.ZodObject<typeof dnsListsShape>>, string>;
