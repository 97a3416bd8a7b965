// One value that changes with every allow entry, block entry and adjustment, so that one read covers them all.
import { randomUUID } from "node:crypto";
import { jsonTable } from "../store/json.js";
import type { Store } from "../store/store.js";

const stampsOf = (store: Store) => jsonTable<string>(store.table("access-version"));

export const announceChange = (store: Store): Promise<void> => stampsOf(store).put("version", randomUUID());

export const changeStamp = (store: Store): Promise<string | undefined> => stampsOf(store).get("version");
