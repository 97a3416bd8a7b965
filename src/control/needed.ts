import type { ControllerConfig } from "./schema.js";

export function needsController({ controller }: ControllerConfig): boolean {
  return controller !== undefined;
}
