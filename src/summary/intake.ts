// The addresses that take users' requests: kim+postern@, and kim+postern-TOKEN@ for replies. They are tags of the user's
// own address, so smtpd routes them as it is. A filter cannot drop a message, so the request is turned into its answer.
import type { Logger } from "pino";
import { domainOf } from "../mail/addresses.js";
import { isOurDomain } from "../mail/domains.js";
import type { Refusal, Session } from "../smtpd/jobs.js";
import { StoreUnavailable } from "../store/store.js";
import type { Transaction } from "../transaction/transaction.js";
import { refused, type Verdict } from "../transaction/verdict.js";
import { grantOf, type Site, type SummarySettings, siteOf, TOKEN } from "./site.js";
import { splitTag, TAG, whyNoUser } from "./users.js";

const REQUEST_TAG = new RegExp(`^${TAG}(?:-(${TOKEN}))?$`);
const EXPIRED: Refusal = { code: 550, status: "5.7.1", text: "This reply address has expired, or has been used" };
const NO_USER: Refusal = { code: 550, status: "5.7.1", text: "This address cannot have a summary of refused mail" };
const LATER: Refusal = { code: 451, status: "4.3.0", text: "The request cannot be read now, try again later" };

export interface RequestTarget {
  readonly user: string;
  readonly token: string | undefined;
}

export type SummaryIntake = NonNullable<ReturnType<typeof createSummaryIntake>>;

/** Undefined if summaries are off. */
export function createSummaryIntake(
  settings: SummarySettings & { readonly worker_timeout?: number },
  services: Pick<Site, "store" | "now"> & { readonly log: Logger },
) {
  const site = siteOf(settings, services);
  if (!site) return undefined;

  const check = async ({ user, token }: RequestTarget) => {
    if (whyNoUser(site, user)) return { refusal: NO_USER };
    if (token === undefined) return {};
    const grant = await grantOf(site, token);
    return grant?.address === user && grant.kind !== "link" ? { grant } : { refusal: EXPIRED };
  };

  return {
    targetOf(recipient: string, { login, viaSocket }: Session): RequestTarget | undefined {
      if (!recipient.toLowerCase().includes(TAG)) return undefined;
      const { user, tag } = splitTag(site.config, recipient);
      const [isRequest, token] = REQUEST_TAG.exec(tag) ?? [];
      // To a stranger without a token it is a tag like any other, which the user may have given out.
      const mayAsk = token !== undefined || login !== undefined || viaSocket;
      return isRequest && mayAsk && isOurDomain(domainOf(user), settings) ? { user, token } : undefined;
    },

    recipientRefusal: (target: RequestTarget): Promise<Refusal | undefined> =>
      check(target).then(
        ({ refusal }) => refusal,
        () => LATER,
      ),

    async answer(target: RequestTarget, mail: Transaction): Promise<Verdict> {
      const [{ answerRequest }, { NotTaken }] = await Promise.all([import("./answer.js"), import("./send.js")]);
      try {
        const { refusal, grant } = await check(target);
        if (refusal) return refused("summary request: refused", refusal);
        // The releases must end before the front gives the worker up.
        const timeoutMs = ((settings.worker_timeout ?? 20) * 1000) / 2;
        return await answerRequest(site, { ...target, grant, mail, timeoutMs, log: services.log });
      } catch (error) {
        if (!(error instanceof StoreUnavailable || error instanceof NotTaken)) throw error;
        return refused("summary request: deferred", LATER, { why: error.message });
      }
    },
  };
}
