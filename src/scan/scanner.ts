import type { Authentication } from "../auth/results.js";
import { authenticate } from "../auth/verify.js";
import { openFiles } from "../mail/attached/open-files.js";
import { isOurDomain } from "../mail/domains.js";
import { withoutPasswords } from "../mail/passwords.js";
import type { Message } from "../mail/types.js";
import type { Resolver } from "../net/dns.js";
import type { Session } from "../smtpd/jobs.js";
import type { Adjustment } from "../state/adjustments.js";
import type { RuleStats } from "../state/counts.js";
import type { OperatorChanges } from "../state/operator-changes.js";
import type { PassedOver } from "../state/passed-over.js";
import { memoize } from "../util/memoize.js";
import { reasonWithStack } from "../util/reason.js";
import { adjustedConfig } from "./adjust/adjusted-config.js";
import type { Thresholds } from "./engine/actions.js";
import { createEngine, type Engine } from "./engine/engine.js";
import { type Overrides, type Policy, policyOf } from "./engine/policy.js";
import { compileRuleSet, type RuleSet } from "./engine/rule-set.js";
import type { ScanResult } from "./engine/tally.js";
import { type Profile, profilesOf } from "./profiles.js";
import { relayResolver } from "./relays.js";
import { type GatheredRules, gatherRules, type RuleServices, type SourcesConfig } from "./rule-sources.js";
import { ALLOW_RULE } from "./rules/allow-block.js";
import { noteAuthentication } from "./rules/conversation.js";
import type { SiteConfig } from "./schema.js";

/** Slow DNS for SPF or DKIM, and slow attachments, must leave the rules some of `task_timeout`. */
const PREPARATION_SHARE = 0.6;

/** A login stands in for SPF, DKIM and DMARC, and says more than the client's address. */
const NOT_FOR_LOGINS = ["policies", "client", "access", "trust", "reputation"];
const NOT_AUTHENTICATED: Authentication = {
  spf: undefined,
  dkim: [],
  dmarc: { status: "temperror", domain: "", published: undefined, policy: undefined, reason: "not checked" },
  arc: { status: "none", sealer: undefined, sealedResults: {}, reason: "not checked" },
  limitsHit: [],
};

export type ScanConfig = SiteConfig & SourcesConfig;

export interface Scan {
  /** As it was judged: behind a trusted relay, with the client that the relay names. */
  readonly session: Session;
  readonly auth: Authentication;
  readonly verdict: ScanResult;
  readonly thresholds: Thresholds;
  /** The name of the `settings` block that applied. */
  readonly settings: string | undefined;
  readonly passedOver?: PassedOver;
}

export interface ScannerOptions extends RuleServices {
  /** Run every rule even when the action is certain. */
  readonly checkAll: boolean;
}

/** Authenticates and scores, for the filter and for `postern scan` alike. It changes nothing. */
export class Scanner {
  readonly gathered: GatheredRules;
  readonly profiles: readonly Profile[];
  readonly stats: RuleStats = new Map();
  readonly #config: ScanConfig;
  readonly #options: ScannerOptions;
  readonly #rules: RuleSet;
  readonly #behindRelay: ReturnType<typeof relayResolver>;
  readonly #engines = new Map<string, { policy: Policy; judge: Engine }>();
  #adjustments: readonly Adjustment[] = [];

  static async create(config: ScanConfig, options: ScannerOptions): Promise<Scanner> {
    return new Scanner(config, options, await gatherRules(config, options));
  }

  private constructor(config: ScanConfig, options: ScannerOptions, gathered: GatheredRules) {
    this.#config = config;
    this.#options = options;
    this.gathered = gathered;
    this.#behindRelay = relayResolver(config.trusted_forwarders, config.trusted_networks);
    this.#rules = compileRuleSet(gathered.sources, config, options.diagnostics);
    this.profiles = profilesOf(config, this.#rules, options.diagnostics);
  }

  profileFor(session: Session, recipient = session.recipients[0]): Profile | undefined {
    return this.profiles.find((profile) => profile.matches(session, recipient));
  }

  /** With the adjustments that the latest scan found in the store. */
  policy(overrides?: Overrides): Policy {
    return policyOf(this.#rules, adjustedConfig(this.#config, this.#adjustments), overrides);
  }

  /** The policy for inbound mail if these were the adjustments. */
  policyWith(adjustments: readonly Adjustment[], profile?: Profile): Policy {
    const policy = policyOf(this.#rules, adjustedConfig(this.#config, adjustments), profile?.overrides);
    return profile?.skipsRules ? withoutRules(policy) : policy;
  }

  /** The policy for inbound mail under a `settings` block. */
  policyUnder(profile: Profile | undefined): Policy {
    return this.#engineFor(profile, false).policy;
  }

  async scan(message: Message, connection: Session, arrival: Date | undefined): Promise<Scan> {
    const session = this.#behindRelay(connection, message);
    const timeoutMs = this.#config.task_timeout * 1000;
    const deadline = performance.now() + timeoutMs;
    const isLogin = session.login !== undefined;
    // The recipients were sorted by their settings before the message came.
    const profile = this.profileFor(connection);
    const [auth] = await Promise.all([
      isLogin
        ? NOT_AUTHENTICATED
        : authenticateIn(session, message, this.#options.resolver, timeoutMs * PREPARATION_SHARE),
      profile?.skipsRules || openFiles(message, timeoutMs * PREPARATION_SHARE).catch(logFault),
      profile?.skipsRules || this.#takeAdjustments(timeoutMs * PREPARATION_SHARE),
    ]);
    noteAuthentication(message, auth, isLogin);
    const { policy, judge } = this.#engineFor(profile, isLogin);
    const verdict = await judge(
      { message, session: isLogin ? { ...session, ip: undefined } : session, auth, arrival, isOurs: this.#isOurs },
      deadline - performance.now(),
    );
    const unproved = this.gathered.access.passedOver(session, { message, auth });
    return {
      session,
      auth,
      verdict: withoutSecrets(verdict),
      thresholds: policy.thresholds,
      settings: profile?.name,
      passedOver: unproved && hasRun(ALLOW_RULE, policy, verdict) ? unproved : undefined,
    };
  }

  /** The allow rule needs the same answer from the store, and reports it if there is none. */
  #takeAdjustments(timeoutMs: number): Promise<void> | undefined {
    const take = ({ adjustments }: OperatorChanges): undefined => {
      if (adjustments !== this.#adjustments && adjustments.length + this.#adjustments.length > 0) this.#engines.clear();
      this.#adjustments = adjustments;
    };
    const changes = this.gathered.changes();
    if (!(changes instanceof Promise)) return take(changes);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, timeoutMs);
      void changes
        .then(take, () => {})
        .then(() => {
          clearTimeout(timer);
          resolve();
        });
    });
  }

  /** Runs only the rules named, and all of them. The sender is not authenticated. */
  async scanWith(names: readonly string[], message: Message, session: Session): Promise<ScanResult> {
    const timeoutMs = this.#config.task_timeout * 1000;
    await openFiles(message, timeoutMs * PREPARATION_SHARE).catch(logFault);
    const whole = this.policy();
    const policy = { ...whole, rules: whole.rules.filter(({ name }) => names.includes(name)), composites: [] };
    const options = { checkAll: true, offline: this.#options.offline, allowanceMs: timeoutMs, stats: new Map() };
    const facts = { message, session, auth: NOT_AUTHENTICATED, arrival: undefined, isOurs: this.#isOurs };
    return createEngine(policy, options)(facts, timeoutMs);
  }

  /** Lets go of the store, so that a command can end. */
  close(): Promise<void> {
    return this.#options.store.close();
  }

  readonly #isOurs = (domain: string): boolean => isOurDomain(domain, this.#config);

  #engineFor(profile: Profile | undefined, isLogin: boolean): { policy: Policy; judge: Engine } {
    return memoize(this.#engines, `${isLogin} ${profile?.name}`, () => {
      const overrides = isLogin ? this.#forLogin(profile?.overrides) : profile?.overrides;
      const policy = profile?.skipsRules ? withoutRules(this.policy()) : this.policy(overrides);
      const { checkAll, offline } = this.#options;
      const allowanceMs = (this.#config.task_timeout * 1000) / 2;
      return { policy, judge: createEngine(policy, { checkAll, offline, allowanceMs, stats: this.stats }) };
    });
  }

  #forLogin({ actions, groupsDisabled = [], ...rest }: Overrides = {}): Overrides {
    return {
      ...rest,
      // Its threshold is lower, and our own users forward and quote spam.
      isCautious: true,
      actions: { reject: this.#config.outbound.reject, ...actions },
      groupsDisabled: [...groupsDisabled, ...NOT_FOR_LOGINS],
    };
  }
}

function hasRun(name: string, { rules }: Policy, { failures }: ScanResult): boolean {
  return rules.some((rule) => rule.name === name) && !failures.some(({ rule }) => rule === name);
}

/** A fault of ours in reading attachments costs only what they hold, and not the verdict. */
function logFault(error: unknown): void {
  console.error(`error: attachments: ${reasonWithStack(error)}`);
}

/** Evidence quotes header fields, where a list's admin may have written a password. */
function withoutSecrets(verdict: ScanResult): ScanResult {
  if (!verdict.symbols.some(({ options }) => options.some((option) => option.includes("{")))) return verdict;
  return {
    ...verdict,
    symbols: verdict.symbols.map((symbol) => ({ ...symbol, options: symbol.options.map(withoutPasswords) })),
  };
}

function withoutRules(policy: Policy): Policy {
  const thresholds = { greylist: null, add_header: null, rewrite_subject: null, soft_reject: null, reject: null };
  return { ...policy, rules: [], composites: [], thresholds };
}

function authenticateIn(session: Session, message: Message, resolver: Resolver, timeoutMs: number) {
  const { ip, helo, sender, serverName: hostname } = session;
  const { raw, headers } = message;
  const authors = headers.addresses("from");
  return authenticate({ raw, fields: headers.fields, authors, ip, helo, sender, hostname, resolver, timeoutMs });
}
