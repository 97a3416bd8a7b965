import type { Services, Settings } from "../pipeline/route.js";
import type { ControllerConfig } from "./schema.js";

/** `close` has two seconds. */
export async function startController(
  _settings: Settings & ControllerConfig,
  _services: Services,
): Promise<{ close(): Promise<void> }> {
  return { close: async () => {} };
}
