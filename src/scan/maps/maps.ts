import { resolve } from "node:path";
import type { Log } from "../../util/log.js";
import { memoize } from "../../util/memoize.js";
import type { MapFormat, ValuePolicy } from "./line.js";
import type { MapsConfig } from "./schema.js";
import type { Source } from "./source.js";
import type { MapEntry, MapKind, Table } from "./table.js";

export type { MapEntry, MapKind };

const FILE_CHECK_MS = 2000;
/** Mail waits this long for a changed file, and is then checked against the old version. */
const FILE_WAIT_MS = 2000;

export interface LiveMap {
  /** The entry that covers `text`, with its value if it has one. */
  match(text: string): MapEntry | undefined;
  /** Every entry that covers it. */
  matchAll(text: string): MapEntry[];
  readonly size: number;
}

interface OpenedMap extends LiveMap {
  /** False while a source has never been read. */
  isWhole(): boolean;
}

/** A path, an http, https or file URL, or the lines themselves. */
export type MapSource = string | { readonly entries: readonly string[] };

export interface Maps {
  /**
   * Resolves after the first load. Of several sources, the first that matches counts. A file that cannot be read
   * rejects, unless `onUnusable` is given: then that is called, and the map is empty until the file can be read.
   * Without `values`, all that follows a key is its value.
   */
  open(
    kind: MapKind,
    sources: readonly MapSource[],
    onUnusable?: (problem: string) => void,
    values?: ValuePolicy,
  ): Promise<OpenedMap>;
  /** The full path of a file that a source names. */
  pathOf(location: string): string;
  /** Call it when mail comes. Every two seconds at most, it takes up the files that have changed. Never rejects. */
  refreshFiles(): Promise<void> | undefined;
  /** No URL is asked after this. */
  close(): void;
}

interface MapServices {
  readonly log: Log;
  readonly offline: boolean;
  /** Only the running filter keeps its maps up to date, and saves copies of them. */
  readonly isFilter?: boolean;
  /** Told of each local file, for backups. */
  readonly onMapFile?: (path: string) => void;
}

interface Opened {
  readonly source: { readonly table: Table | undefined };
  readonly problem?: string;
}

/** The readers are imported on first use, so that a configuration without maps does not pay for them. */
export function createMaps(
  config: MapsConfig & { readonly configDir: string; readonly state_dir: string },
  { log, offline, isFilter, onMapFile }: MapServices,
): Maps {
  const shared = new Map<string, Promise<Opened>>();
  const intervalMs = isFilter && !offline ? config.map_watch_interval * 1000 : undefined;
  const closing = new AbortController();
  const files: Source[] = [];
  let checkedAt = performance.now();
  let isChecking = false;
  let wait: Promise<void> | undefined;
  const pathOf = (location: string): string => resolve(config.configDir, location.replace(/^file:\/\//i, ""));

  async function openLocation(format: MapFormat, location: string): Promise<Opened> {
    const options = { ...format, log, maxBytes: config.map_max_size };
    if (/^https?:\/\//i.test(location)) {
      const { openUrl } = await import("./http-source.js");
      const timeoutMs = config.map_timeout * 1000;
      const polling = { offline, intervalMs, timeoutMs, closed: closing.signal };
      return { source: await openUrl(location, { ...options, ...polling, stateDir: config.state_dir }) };
    }
    const scheme = /^(?!file:)([\w+]+):\/\//i.exec(location)?.[1];
    if (scheme) throw new Error(`a map cannot come from ${scheme}://. Use a file, http:// or https://.`);
    const { openFile } = await import("./file-source.js");
    onMapFile?.(pathOf(location));
    const problems: string[] = [];
    const source = await openFile(pathOf(location), { ...options, onUnusable: (problem) => problems.push(problem) });
    files.push(source);
    return { source, problem: problems[0] };
  }

  async function open(...[kind, sources, onUnusable, values]: Parameters<Maps["open"]>): Promise<OpenedMap> {
    const { MAP_KINDS, readLines } = await import("./read.js");
    if (!MAP_KINDS.includes(kind)) throw new Error(`there is no kind of map "${kind}". Use ${MAP_KINDS.join(", ")}.`);
    const format: MapFormat = { kind, values };
    const opened = await Promise.all(
      sources.map(async (source): Promise<Opened> => {
        if (typeof source === "string") {
          return memoize(shared, JSON.stringify([kind, values?.id, source]), () => openLocation(format, source));
        }
        const { table, faults } = await readLines(format, source.entries, (line) => `entry ${line}`);
        return { source: { table }, problem: faults };
      }),
    );
    for (const problem of opened.flatMap((each) => each.problem || [])) {
      if (!onUnusable) throw new Error(problem);
      onUnusable(problem);
    }
    return liveMap(opened.map(({ source }) => source));
  }

  function refreshFiles(): Promise<void> | undefined {
    if (intervalMs === undefined || files.length === 0) return undefined;
    if (isChecking || performance.now() - checkedAt < Math.min(intervalMs, FILE_CHECK_MS)) return wait;
    isChecking = true;
    wait = new Promise((resolve) => {
      const stopWaiting = (): void => {
        wait = undefined;
        resolve();
      };
      const timer = setTimeout(stopWaiting, FILE_WAIT_MS);
      void Promise.all(files.map((file) => file.takeChange?.())).then(() => {
        [isChecking, checkedAt] = [false, performance.now()];
        clearTimeout(timer);
        stopWaiting();
      });
    });
    return wait;
  }

  return { open, pathOf, refreshFiles, close: () => closing.abort() };
}

function liveMap(sources: readonly Opened["source"][]): OpenedMap {
  return {
    isWhole: () => sources.every(({ table }) => table !== undefined),
    match(text) {
      for (const { table } of sources) for (const entry of table?.find(text) ?? []) return entry;
      return undefined;
    },
    matchAll: (text) => sources.flatMap(({ table }) => [...(table?.find(text) ?? [])]),
    get size() {
      return sources.reduce((sum, { table }) => sum + (table?.size() ?? 0), 0);
    },
  };
}
