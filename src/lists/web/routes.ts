// Every page and form, with who may use it. No GET changes anything.
import { downloadAttachment, showArchive, showThread } from "./archive-pages.js";
import { addMembers, exportMembers, importMembers, showAdding } from "./import-pages.js";
import { changeOneMember, showMember, showMembers } from "./manage-members-pages.js";
import { askToMove, leaveList, saveSettings, showLeaving, showSettings } from "./member-pages.js";
import { askForLink, followLink, joinList, showHome, showLink, signOut } from "./public-pages.js";
import { decideHeld, downloadHeldAttachment, showHeldPost, showQueue } from "./queue-pages.js";
import type { Answer, SignedIn, Visit } from "./visit.js";

/** A reader is whoever may read the archive, and a visitor whoever is signed in. */
type Route =
  | { readonly access: "anyone" | "reader"; answer(visit: Visit): Answer | Promise<Answer> }
  | { readonly access: "visitor" | "member" | "admin"; answer(visit: SignedIn): Answer | Promise<Answer> };

export type Access = Route["access"];

export const ROUTES: Readonly<Record<string, Route>> = {
  "GET ": { access: "anyone", answer: showHome },
  "POST ask": { access: "anyone", answer: askForLink },
  "GET link": { access: "anyone", answer: showLink },
  "POST link": { access: "anyone", answer: followLink },
  "POST join": { access: "visitor", answer: joinList },
  "POST sign-out": { access: "visitor", answer: signOut },
  "GET archive": { access: "reader", answer: showArchive },
  "GET thread": { access: "reader", answer: showThread },
  "GET attachment": { access: "reader", answer: downloadAttachment },
  "GET settings": { access: "member", answer: showSettings },
  "POST settings": { access: "member", answer: saveSettings },
  "POST move": { access: "member", answer: askToMove },
  "GET leave": { access: "member", answer: showLeaving },
  "POST leave": { access: "member", answer: leaveList },
  "GET queue": { access: "admin", answer: showQueue },
  "POST queue": { access: "admin", answer: decideHeld },
  "GET held": { access: "admin", answer: showHeldPost },
  "GET held-attachment": { access: "admin", answer: downloadHeldAttachment },
  "GET members": { access: "admin", answer: showMembers },
  "GET member": { access: "admin", answer: showMember },
  "POST member": { access: "admin", answer: changeOneMember },
  "GET add": { access: "admin", answer: showAdding },
  "POST add": { access: "admin", answer: addMembers },
  "POST import": { access: "admin", answer: importMembers },
  "GET export": { access: "admin", answer: exportMembers },
};
