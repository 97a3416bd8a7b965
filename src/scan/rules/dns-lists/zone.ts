import { type Ask, askerOf, type Resolver } from "../../../net/dns.js";
import type { Log } from "../../../util/log.js";
import type { DnsList } from "./lists.js";
import { type ListProblem, probe, problemIn, queryList } from "./probe.js";

const MINUTE_MS = 60_000;
const PROBE_EVERY_MS = 30 * MINUTE_MS;
/** A listing counts only if the zone passed a health check this recently. */
const CONFIRMED_FOR_MS = MINUTE_MS;
const PAUSE_MS = 60 * MINUTE_MS;
const PAUSE_WHEN_SILENT_MS = MINUTE_MS;
const REMIND_AFTER_MS = 24 * 60 * MINUTE_MS;

export interface Listings {
  readonly listed: readonly { readonly subject: string; readonly answers: readonly string[] }[];
  /** DNS did not answer for some of the subjects. */
  readonly isIncomplete: boolean;
}

const NOT_LISTED: Listings = { listed: [], isIncomplete: false };

export interface ZoneServices {
  readonly resolver: Resolver;
  readonly log: Log;
  /** A clock in milliseconds. */
  readonly clock?: () => number;
}

/** One list and its health. Mail drives the probes, so there is no timer, and an idle filter asks nothing. */
export class Zone {
  readonly #list: DnsList;
  readonly #ask: Ask;
  readonly #log: Log;
  readonly #clock: () => number;
  readonly #warnedAt = new Map<ListProblem["kind"], number>();
  #trouble: ListProblem | undefined;
  #checkedAt = -Infinity;
  #probing: Promise<void> | undefined;
  #shouldLogRecovery = false;

  constructor(list: DnsList, { resolver, log, clock = () => performance.now() }: ZoneServices) {
    this.#list = list;
    this.#ask = askerOf(resolver);
    this.#log = log;
    this.#clock = clock;
  }

  /** Never rejects. */
  lookUp(subjects: readonly string[]): Listings | Promise<Listings> {
    if (subjects.length === 0 || this.#list.isClosed) return NOT_LISTED;
    if (!this.#isPaused()) return this.#askAbout(subjects);
    // No message waits for a zone that is known to be broken.
    void this.#probeIfOlder(this.#trouble?.kind === "no answer" ? PAUSE_WHEN_SILENT_MS : PAUSE_MS);
    return this.#whilePaused();
  }

  async #askAbout(subjects: readonly string[]): Promise<Listings> {
    const probed = this.#probeIfOlder(PROBE_EVERY_MS);
    const replies = await queryList(this.#list, subjects, this.#ask);
    if (probed) await probed;
    if (replies.every((answers) => answers?.length === 0)) return this.#isPaused() ? this.#whilePaused() : NOT_LISTED;
    const listed = subjects
      .map((subject, index) => ({ subject, answers: replies[index] ?? [] }))
      .filter(({ answers }) => answers.length > 0);
    const isIncomplete = replies.includes(undefined);
    const trouble = problemIn(
      this.#list,
      listed.flatMap(({ answers }) => answers),
    );
    if (trouble) this.#setHealth(trouble);
    else if (listed.length > 0) await this.#probeIfOlder(CONFIRMED_FOR_MS);
    else if (isIncomplete) void this.#probeIfOlder(CONFIRMED_FOR_MS);
    return trouble || this.#isPaused() ? this.#whilePaused() : { listed, isIncomplete };
  }

  /** A zone that misses its test point can do no harm, and what it does list is still evidence. */
  #isPaused(): boolean {
    return this.#trouble !== undefined && this.#trouble.kind !== "lists nothing";
  }

  #whilePaused(): Listings {
    return { listed: [], isIncomplete: this.#trouble?.kind === "no answer" };
  }

  #probeIfOlder(ageMs: number): Promise<void> | undefined {
    const began = this.#clock();
    if (began - this.#checkedAt < ageMs) return this.#probing;
    this.#probing ??= probe(this.#list, this.#ask).then((trouble) => {
      this.#probing = undefined;
      // A refusal seen while the probe ran is newer, so it stands.
      if (this.#checkedAt < began) this.#setHealth(trouble);
    });
    return this.#probing;
  }

  #setHealth(trouble: ListProblem | undefined): void {
    const isRepeated = trouble?.kind === this.#trouble?.kind;
    const title = `DNS list ${this.#list.name} (${this.#list.zone})`;
    this.#trouble = trouble;
    this.#checkedAt = this.#clock();
    if (!trouble) {
      if (this.#shouldLogRecovery) this.#log.info(`${title} works again`);
      this.#shouldLogRecovery = false;
      return;
    }
    const mayPass = trouble.kind === "no answer" || trouble.kind === "lists nothing";
    const wasWarned = this.#checkedAt - (this.#warnedAt.get(trouble.kind) ?? -Infinity) < REMIND_AFTER_MS;
    if (wasWarned || (mayPass && !isRepeated)) return;
    this.#warnedAt.set(trouble.kind, this.#checkedAt);
    this.#shouldLogRecovery = true;
    this.#log.warn(`${title} ${trouble.problem}${this.#isPaused() ? "; it is paused" : ""}. ${trouble.fix}`);
  }
}
