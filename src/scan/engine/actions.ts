/** From the mildest to the hardest. */
export const ACTIONS = ["no action", "add header", "rewrite subject", "soft reject", "reject"] as const;

export type Action = (typeof ACTIONS)[number];

/** The score from which each action applies; null turns it off. */
export interface Thresholds {
  /** The pipeline applies this one, as only it knows whether the sender has been seen before. */
  readonly greylist: number | null;
  readonly add_header: number | null;
  readonly rewrite_subject: number | null;
  readonly soft_reject: number | null;
  readonly reject: number | null;
}

/** The hardest action whose threshold the score reaches. */
export function actionFor(score: number, thresholds: Thresholds): Action {
  if (score >= (thresholds.reject ?? Infinity)) return "reject";
  if (score >= (thresholds.soft_reject ?? Infinity)) return "soft reject";
  if (score >= (thresholds.rewrite_subject ?? Infinity)) return "rewrite subject";
  return score >= (thresholds.add_header ?? Infinity) ? "add header" : "no action";
}

export function isHarder(action: Action, than: Action): boolean {
  return ACTIONS.indexOf(action) > ACTIONS.indexOf(than);
}

export function isRefusal(action: Action): boolean {
  return action === "soft reject" || action === "reject";
}

/** The lowest score at which mail is marked or refused. */
export function requiredScore({ add_header, rewrite_subject, soft_reject, reject }: Thresholds): number | null {
  const lowest = Math.min(
    add_header ?? Infinity,
    rewrite_subject ?? Infinity,
    soft_reject ?? Infinity,
    reject ?? Infinity,
  );
  return lowest === Infinity ? null : lowest;
}
