// The tasks that need the rules but no message. They read the store afresh, so that the page sees its own changes.
import { listAdjustments, rulesInForce } from "../../scan/adjust/in-force.js";
import { BadAdjustment, type Proposal, propose } from "../../scan/adjust/proposal.js";
import { effectOf } from "../../scan/adjust/replay.js";
import type { Scanner } from "../../scan/scanner.js";
import { openAdjustments } from "../../state/adjustments.js";
import { openHistory } from "../../state/history.js";
import type { Store } from "../../store/store.js";
import { RequestError } from "../request-error.js";
import type { ControllerSettings } from "../settings.js";
import type { Upload } from "./upload.js";

/** As it was typed. Without a value, the adjustment is to be undone. */
export interface Change {
  readonly name: string;
  readonly value: string | undefined;
}

export function createAdjustTasks(settings: ControllerSettings, store: Store, scanner: Scanner) {
  const adjustments = openAdjustments(store);

  async function proposalOf(_nothing: Upload, { name, value }: Change): Promise<Proposal> {
    try {
      return propose(scanner, await adjustments.all(), name, value);
    } catch (error) {
      throw error instanceof BadAdjustment ? new RequestError(400, error.message) : error;
    }
  }

  return {
    async inForce(_nothing: Upload) {
      const all = await adjustments.all();
      const rules = rulesInForce(scanner, all).map(({ name, group, score, description, adjustedFrom }) => ({
        ...{ name, group, score, description },
        adjusted_from: adjustedFrom,
      }));
      return { rules, thresholds: scanner.policyWith(all).thresholds, adjustments: listAdjustments(scanner, all) };
    },

    propose: proposalOf,

    async effect(nothing: Upload, change: Change) {
      const proposal = await proposalOf(nothing, change);
      const effect = await effectOf(scanner, proposal, openHistory(settings, store).entries(), settings);
      return { from: proposal.from, to: proposal.to, ...effect };
    },
  };
}
