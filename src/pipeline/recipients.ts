// The kinds of recipient: a person, a list's address, a training address, or one for requests about summaries.
import type { ListIntake } from "../lists/accept/accept.js";
import type { Refusal, Session } from "../smtpd/jobs.js";
import type { RequestTarget, SummaryIntake } from "../summary/intake.js";
import type { Training, TrainingAddress } from "./training.js";

export type Recipient =
  | { readonly kind: "person" }
  /** As "person", it is for people and for managed lists. */
  | { readonly kind: "person" | "list" | "list bounce"; readonly lists: ListIntake }
  | { readonly kind: "training"; readonly training: Training; readonly purpose: TrainingAddress }
  | { readonly kind: "summary request"; readonly summaries: SummaryIntake; readonly target: RequestTarget };

export type Recipients = ReturnType<typeof createRecipients>;

export function createRecipients(
  lists: ListIntake | undefined,
  training: Training | undefined,
  summaries: SummaryIntake | undefined,
) {
  return {
    /** Whether any address is more than a person's. */
    hasSpecial: lists !== undefined || training !== undefined || summaries !== undefined,

    /** The kind of a transaction's recipients. `canShare` has seen to it that one verdict fits them all. */
    kindOf(session: Session): Recipient {
      const [target] = lists?.targetsOf(session) ?? [];
      if (target && lists?.hasPerson(session)) return { kind: "person", lists };
      if (lists && target) return { kind: target.purpose === "bounces" ? "list bounce" : "list", lists };
      const request = summaries?.targetOf(session.recipients[0] ?? "", session);
      if (summaries && request) return { kind: "summary request", summaries, target: request };
      const purpose = training?.purposeOf(session.recipients[0] ?? "", session);
      return training && purpose ? { kind: "training", training, purpose } : { kind: "person" };
    },

    canShare: (session: Session, first: string, next: string): boolean =>
      // A request is replaced by its answer, which is for one mailbox.
      ![first, next].some((each) => summaries?.targetOf(each, session)) &&
      lists?.treatmentOf(first, session) === lists?.treatmentOf(next, session) &&
      training?.purposeOf(first, session) === training?.purposeOf(next, session),

    /** Asked at RCPT TO. */
    async refusalOf(recipient: string, session: Session): Promise<Refusal | undefined> {
      const target = lists?.targetOf(recipient, session);
      if (target) return lists?.recipientRefusal(target);
      const request = summaries?.targetOf(recipient, session);
      if (request) return summaries?.recipientRefusal(request);
      const purpose = training?.purposeOf(recipient, session);
      return purpose && training?.recipientRefusal(purpose, session);
    },
  };
}
