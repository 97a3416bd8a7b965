// How far each IMAP folder has been learned. They lie in the store, so they come and go with the lessons.
import { hash } from "node:crypto";
import type { Kind } from "../../../learn/lessons/teacher.js";
import { jsonTable } from "../../../store/json.js";
import type { Store } from "../../../store/store.js";

export interface Bookmark {
  /** The UID up to which the folder is done, or 0. */
  lastRead(uidValidity: string): Promise<number>;
  advance(uidValidity: string, uid: number): Promise<void>;
}

interface Position {
  readonly kind: Kind;
  readonly uidValidity: string;
  readonly uid: number;
}

interface Run {
  readonly verb: Kind | "forget";
  /** With `per_user`, whose lessons they are. */
  readonly user: string | undefined;
  readonly readsAll: boolean;
  /** Stores the lessons that were read so far. A bookmark must never be ahead of them. */
  flush(): Promise<void>;
}

export function bookmarkIn(store: Store, folder: string, { verb, user, readsAll, flush }: Run): Bookmark {
  const positions = jsonTable<Position>(store.table("imap-bookmarks"));
  const key = hash("sha256", JSON.stringify([folder, user?.toLowerCase()]));
  return {
    async lastRead(uidValidity) {
      const old = await positions.get(key);
      if (!readsAll && old?.kind === verb && old.uidValidity === uidValidity) return old.uid;
      // From the first lesson that changes, the old position is untrue.
      if (old) await positions.delete(key);
      return 0;
    },
    async advance(uidValidity, uid) {
      await flush();
      if (verb !== "forget") await positions.put(key, { kind: verb, uidValidity, uid });
    },
  };
}
