// Does smtpd route each list as the configuration expects?
import type { SigningSettings } from "../../auth/signing/settings.js";
import { createSigner } from "../../auth/signing/signer.js";
import { tableAddresses } from "../../lists/addresses.js";
import { whyNoOneClick } from "../../lists/admin.js";
import { createLists, type List, served } from "../../lists/list.js";
import type { ListsConfig } from "../../lists/schema.js";
import type { Action, SmtpdConf } from "../smtpd-conf/conf.js";
import { hasPostern } from "../smtpd-conf/proc-exec.js";
import {
  covers,
  isOnNetwork,
  isOpenToStrangers,
  listenerAt,
  outboundAction,
  relayClause,
  ruleFor,
} from "../smtpd-conf/routing.js";
import { isWord } from "../smtpd-conf/statements.js";
import { at, type Finding, findingsOf } from "./finding.js";
import { nameOfListener } from "./listeners.js";

const { ok, advice, fault } = findingsOf("lists");
const MANAGED_FIX = 'Run "postern list smtpd", and add the lines that smtpd.conf lacks.';

export function* checkLists(
  conf: SmtpdConf,
  config: ListsConfig,
  signing: SigningSettings | undefined,
): Iterable<Finding> {
  const lists = createLists(config);
  for (const list of new Set([...lists.all, ...served(lists)])) yield checkRoute(list, conf);
  if (lists.managed.length > 0) yield* checkCopyListener(conf, config.lists);
  for (const list of lists.managed) {
    const reason = signing && list.membership !== "mandatory" && whyNoOneClick(list, createSigner(signing));
    if (reason) yield advice(`${list.address} offers no one-click unsubscribe: ${reason}`, "See docs/lists.md.");
  }
}

function checkRoute(list: List, conf: SmtpdConf): Finding {
  const isManaged = list.route === "managed";
  const fix = isManaged
    ? MANAGED_FIX
    : `Give its domain a rule whose action has an alias table with "${list.name}", as in smtpd.conf.example.`;
  const tag = conf.listeners.find(isOpenToStrangers)?.tag;
  for (const recipient of isManaged ? tableAddresses(list) : [list.address]) {
    const rule = ruleFor(conf, { from: "stranger", tag, recipient });
    if (rule === "unknown")
      return advice(
        `the route of ${recipient} depends on a table that cannot be read here`,
        "Send it a message to try it.",
      );
    if (!rule?.action) return fault(`smtpd takes no mail for ${recipient}`, fix);
    const { method, target, keys, statement } = rule.action;
    const isToUs =
      method === "lmtp" &&
      target?.replace(/^unix:/, "") === list.lmtp_socket &&
      statement.tokens.some((token) => isWord(token, "rcpt-to"));
    if (isManaged && !isToUs) {
      return fault(
        `${at(rule.statement)} does not send ${recipient} to lmtp "${list.lmtp_socket}" rcpt-to`,
        `${fix} The first rule that matches wins.`,
      );
    }
    if (method !== "relay" && keys && !keys.some((key) => covers(key, recipient))) {
      return fault(`${at(statement)} has no table with ${recipient}`, fix);
    }
  }
  if (isManaged && list.delimiter !== conf.delimiter) {
    const text = `the commands of ${list.address} follow a "${list.delimiter}", but smtpd cuts addresses at "${conf.delimiter}"`;
    return advice(text, `Unless its table has "@${list.domain}", add: smtp sub-addr-delim "${list.delimiter}"`);
  }
  return ok(`smtpd routes ${list.address}`);
}

function* checkCopyListener(conf: SmtpdConf, { smtp_server }: ListsConfig["lists"]): Iterable<Finding> {
  const listener = listenerAt(conf, smtp_server);
  if (!listener) return yield fault(`smtpd does not listen on ${smtp_server}, so no copies can leave`, MANAGED_FIX);
  const name = nameOfListener(listener);
  const rule = ruleFor(conf, { from: "loopback", tag: listener.tag });
  if (isOnNetwork(listener)) {
    yield fault(`${name} is for re-injecting list mail, but is open to the network`, "Listen on 127.0.0.1 only.");
  } else if (!hasPostern(listener) || listener.has("proxy-v2", "auth", "smtps", "tls-require")) {
    yield fault(`${name} is for list mail, and must be plain SMTP with Postern as its filter`, MANAGED_FIX);
  } else if (rule !== "unknown" && rule?.action?.method !== "relay") {
    yield fault(`${name} is for list mail, but no rule relays it`, MANAGED_FIX);
  } else if (rule !== "unknown" && rule?.action) {
    yield* checkRelayHost(rule.action, outboundAction(conf, smtp_server));
  }
}

/** A site has a relay host because its own port 25 is blocked, or its address is not trusted. */
function* checkRelayHost(copies: Action, outbound: Action | undefined): Iterable<Finding> {
  if (copies.target !== undefined || outbound?.target === undefined) return;
  const text = `${at(copies.statement)} sends the lists' copies directly, but other mail leaves through the relay host at ${at(outbound.statement)}`;
  const fix = `Make that line: action "${copies.name}" ${relayClause(outbound)}`;
  // With options of its own, such as helo, the action is the operator's choice.
  yield relayClause(copies) === "relay" ? fault(text, fix) : advice(text, fix);
}
