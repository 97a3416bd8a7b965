// `postern doctor --send`: what is tried, and in which order.
import type { SigningKey } from "../../../auth/signing/settings.js";
import { createLists, served } from "../../../lists/list.js";
import { isWithin } from "../../../mail/domains.js";
import { createResolver } from "../../../net/resolver.js";
import type { Config } from "../../../settings/schema.js";
import type { SmtpdConf } from "../../smtpd-conf/conf.js";
import { isOpenToStrangers, listenerAt } from "../../smtpd-conf/routing.js";
import type { Dovecot } from "../dovecot.js";
import { type Finding, findingsOf } from "../finding.js";
import { serverNameOf } from "../host.js";
import { findSmtpctl } from "../smtpd-state.js";
import { AddressChecks, type Target } from "./addresses.js";
import { Prober } from "./prober.js";
import { checkSignature } from "./signatures.js";
import { byListener, bySendmail, type WayIn } from "./ways-in.js";

const { ok, fault } = findingsOf("send");
/** Only a trace is addressed to it, and smtpd never queues one. */
const OUTSIDE = "nobody@doctor.invalid";

interface Site {
  readonly conf: SmtpdConf;
  readonly config: Config;
  readonly dovecot: Dovecot | undefined;
  readonly keys: readonly SigningKey[];
  readonly offline: boolean;
}

export async function* sendProbes(site: Site): AsyncIterable<Finding> {
  const { conf, config, dovecot } = site;
  const serverName = serverNameOf(conf);
  const sendmail = bySendmail(findSmtpctl() as string);
  const [listener] = conf.listeners
    .filter((each) => isOpenToStrangers(each) && !each.has("smtps", "tls-require"))
    .sort((a, b) => Number(b.port === 25) - Number(a.port === 25))
    .flatMap((each) => byListener(each, serverName) ?? []);
  const prober = new Prober(serverName);
  await prober.listenIn(config.state_dir);
  try {
    const checks = new AddressChecks({
      prober,
      conf,
      dovecot,
      listSocket: config.lists.lmtp_socket,
      sendmail,
      listener,
    });
    for (const target of targetsOf(config)) yield* await checks.follow(target);
    if (createLists(config).managed.length > 0) yield* await checkCopies(prober, conf, config.lists.smtp_server);

    yield* checkSignatures(prober, site, sendmail, checks.accepted);
  } finally {
    prober.close();
  }
}

function targetsOf(config: Config): Target[] {
  const lists = createLists(config);
  const ofLists = [...new Set([...lists.all, ...served(lists)])]
    .map(({ address, route }) => ({ address, isPublic: true, list: route }))
    .sort((a, b) => a.list.localeCompare(b.list));
  const postmasters = config.domains.map((domain) => ({ address: `postmaster@${domain}`, isPublic: true }));
  return [
    ...ofLists,
    ...["root", "postmaster"].map((address) => ({ address, isPublic: false })),
    ...postmasters.filter(({ address }) => !ofLists.some((list) => list.address === address)),
  ];
}

/** Whether the running smtpd would take a list's copy for an outside member. */
async function checkCopies(prober: Prober, conf: SmtpdConf, server: string): Promise<Finding[]> {
  const listener = listenerAt(conf, server);
  const way = listener && byListener(listener, "localhost", { asStranger: false });
  // The checks of smtpd.conf have reported a listener that is missing.
  if (!way) return [];
  const { sighting, failure } = await prober.trace(way, OUTSIDE);
  if (sighting) return [ok(`smtpd takes the lists' copies on ${server}`)];
  const fix = 'Run "postern list smtpd", add the lines that smtpd.conf lacks, and restart smtpd.';
  return [fault(`the lists' copies cannot leave through ${server}: ${failure?.reply}`, fix)];
}

/** `recipient` is one that smtpd takes from sendmail. */
async function* checkSignatures(
  prober: Prober,
  site: Site,
  sendmail: WayIn,
  recipient: string | undefined,
): AsyncIterable<Finding> {
  const { conf, config, keys, offline } = site;
  const resolver = offline ? undefined : createResolver(config.dns);
  const hasKey = (domain: string): boolean => keys.some((key) => isWithin(domain, key.domain));
  const domains = [...new Set([...config.domains, ...keys.map((key) => key.domain)])];
  for (const domain of domains) {
    const trace = await prober.trace(sendmail, recipient ?? OUTSIDE, `postmaster@${domain}`);
    // If smtpd takes none of our addresses, that has been reported.
    if (!trace.sighting && !recipient) return;
    yield await checkSignature(trace, { domain, mail: `mail from ${domain}`, hasKey: hasKey(domain), resolver });
  }
  const domain = domains.find(hasKey);
  const listener = listenerAt(conf, `127.0.0.1:${config.outbound.program_port}`);
  const way = listener && byListener(listener, "localhost", { asStranger: false });
  if (!way || !domain) return;
  const trace = await prober.trace(way, OUTSIDE, `postmaster@${domain}`);
  yield await checkSignature(trace, { domain, mail: `mail of local programs on ${way.name}`, hasKey: true, resolver });
}
