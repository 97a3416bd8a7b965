import type { Log } from "../text/log.js";
import type { MapsConfig } from "./schema.js";

export type MapKind = "ip" | "domain" | "address" | "key" | "regexp" | "phrase";

export interface LiveMap {
  /** The entry that covers `text`, with its value if it has one. */
  match(text: string): { readonly key: string; readonly value: string | undefined } | undefined;
  readonly size: number;
}

export interface Maps {
  /** Resolves after the first load. */
  open(kind: MapKind, sources: readonly string[]): Promise<LiveMap>;
}

export function createMaps(
  _config: MapsConfig & { readonly configDir: string; readonly state_dir: string },
  _services: { readonly log: Log; readonly offline: boolean },
): Maps {
  return { open: () => Promise.reject(new Error("no maps")) };
}
