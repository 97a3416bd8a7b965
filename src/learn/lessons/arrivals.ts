// When a mail server last handed in a lesson, and when that last failed. Dovecot tells its users of neither.
import { jsonTable } from "../../store/json.js";
import type { Store } from "../../store/store.js";
import { isNoLesson } from "./teacher.js";

/** `classifier.learn_socket`, or the controller's /learnspam and /learnham. */
export type LessonWay = "socket" | "controller";

/** Times are in milliseconds since 1970. */
export interface LessonArrivals {
  /** When the socket was first opened. */
  readonly opened?: number;
  /** When the last lesson came, new or already known. */
  readonly arrived?: number;
  /** The last lesson that was lost. For the controller: one from this host with a wrong password. */
  readonly failed?: { readonly time: number; readonly reason: string };
}

const tableIn = (store: Store) => jsonTable<LessonArrivals>(store.table("lesson-arrivals", { isSynced: false }));

export async function lessonArrivals(store: Store): Promise<Record<LessonWay, LessonArrivals>> {
  const [socket = {}, controller = {}] = await tableIn(store).getMany(["socket", "controller"]);
  return { socket, controller };
}

/** Never rejects: the store logs its own trouble. */
export async function noteArrival(store: Store, way: LessonWay, news: LessonArrivals): Promise<void> {
  await tableIn(store)
    .update(way, (old) => ({ value: { ...old, ...news, opened: old?.opened ?? news.opened } }))
    .catch(() => {});
}

/** The doctor's probe shows that lessons can arrive again, but not that Dovecot sends any. */
export async function noteLesson(store: Store, way: LessonWay, lesson: Buffer, now: Date): Promise<void> {
  if (!isNoLesson(lesson)) return noteArrival(store, way, { arrived: now.getTime() });
  for (const each of ["socket", "controller"] as const) await noteArrival(store, each, { failed: undefined });
}
