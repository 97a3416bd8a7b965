// A scanning process's side of `ScanPool.run`.
import { deserialize, serialize } from "node:v8";
import type { Handler } from "../../smtpd/jobs.js";
import type { Services } from "../../transaction/transaction.js";
import { asRequestError } from "../request-error.js";
import type { ControllerSettings } from "../settings.js";
import type { TaskJob, TaskReply } from "./scan-pool.js";
import { createTasks } from "./tasks.js";
import type { Upload } from "./upload.js";

export async function createTaskHandler(settings: ControllerSettings, services: Services): Promise<Handler> {
  const { tasks, close } = await createTasks(settings, services);

  async function replyTo({ task, message: bytes, details }: TaskJob): Promise<TaskReply> {
    try {
      const { compression, limit, options } = deserialize(Buffer.from(details, "base64"));
      const run: (upload: Upload, options: never) => Promise<unknown> = tasks[task];
      return { result: await run({ bytes, compression, limit }, options as never) };
    } catch (error) {
      const { status, message: reason } = asRequestError(error);
      return { status, reason };
    }
  }

  return { phases: [], handle: async (job) => ({ message: [serialize(await replyTo(job as TaskJob))] }), close };
}
