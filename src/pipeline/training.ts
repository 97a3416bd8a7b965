import type { Route, Services, Settings } from "./route.js";

export function createTrainingRoute(_settings: Settings, _services: Services): Route | undefined {
  return undefined;
}
