// The page's route for the doctor's findings.
import { askDoctor, type Finding } from "../../process/ask-doctor.js";
import type { Context } from "../context.js";
import { post, type Routes } from "./request.js";

export interface Examination {
  /** In ISO 8601. */
  readonly time: string;
  readonly findings: readonly Finding[];
}

const latest = new WeakMap<Context, Examination>();

/** The checks start processes and ask DNS, so the overview shows only what the last ones found. */
export const lastExamination = (context: Context): Examination | undefined => latest.get(context);

export const DOCTOR_ROUTES = {
  "/api/doctor": post(async (_, context): Promise<Examination> => {
    const examination = { findings: await askDoctor(context.settings), time: context.now().toISOString() };
    latest.set(context, examination);
    return examination;
  }),
} satisfies Routes;
