import type { LearnConfig } from "../learn/schema.js";
import type { ControllerConfig } from "./schema.js";

export function needsController({ controller, classifier }: ControllerConfig & LearnConfig): boolean {
  return controller !== undefined || classifier.learn_socket !== undefined;
}
