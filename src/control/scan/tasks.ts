// What the controller asks of its scanning processes. Results are plain data.
import { compactLesson } from "../../learn/lessons/teacher.js";
import { Scanner } from "../../scan/scanner.js";
import type { Services } from "../../transaction/transaction.js";
import { printable } from "../../util/printable.js";
import type { ControllerSettings } from "../settings.js";
import { createAdjustTasks } from "./adjust-tasks.js";
import { createChecker } from "./check.js";
import { markedCopy } from "./marked-copy.js";
import type { Envelope } from "./session.js";
import { messageIn, type Upload, unpack } from "./upload.js";

const MAX_PREVIEW_LINES = 200;
const MAX_PREVIEW_LINE = 1000;
const MAX_PREVIEW_FILES = 50;

export type Tasks = Awaited<ReturnType<typeof createTasks>>["tasks"];

export async function createTasks(settings: ControllerSettings, services: Services) {
  const { store, log } = services;
  const diagnostics = { error: (_: unknown, problem: string) => log.error(`left out: ${problem}`), warning: () => {} };
  const scanner = await Scanner.create(settings, { ...services, diagnostics, offline: false, checkAll: true });
  const checker = createChecker(settings, services, scanner);

  const tasks = {
    check: async (upload: Upload, envelope: Envelope = {}) => checker.check(await messageIn(upload), envelope),

    /** The verdict, and the message with its marks. */
    async mark(upload: Upload, { headOnly }: { headOnly?: boolean } = {}) {
      const bytes = await unpack(upload);
      const checked = await checker.check(await messageIn({ bytes, limit: upload.limit }), {});
      return { checked, copy: markedCopy(bytes, checked.verdict, settings.actions.subject, headOnly) };
    },

    lesson: async (upload: Upload) => compactLesson(await messageIn(upload), settings),

    async preview(upload: Upload) {
      const { texts, attachments } = await messageIn(upload);
      const lines = texts[0]?.text.split("\n", MAX_PREVIEW_LINES) ?? [];
      const files = attachments.slice(0, MAX_PREVIEW_FILES).map(({ filename, type }) => filename ?? type);
      const printableLine = (line: string): string => printable(line, MAX_PREVIEW_LINE);
      return { text: lines.map(printableLine).join("\n").trim(), attachments: files.map(printableLine) };
    },

    ...createAdjustTasks(settings, store, scanner),
  };
  return { tasks, close: () => checker.flush().then(() => store.close()) };
}
