import type { Problem } from "../dist/reports/problems.js";
import type { Source, SourceKind } from "../dist/reports/sources.js";
import { type Answer, get } from "./api.js";
import { card, expander, h, note } from "./dom.js";
import { type Badge, badge, counted, facts, number } from "./words.js";

type Domain = Answer<"reports">["domains"][number];

const FIRST_SOURCES = 15;
const STATES: Readonly<Record<Domain["advice"]["state"], Badge>> = {
  wait: { label: "Wait", tone: "wait" },
  mend: { label: "Mend", tone: "bad" },
  tighten: { label: "Tighten", tone: "good" },
  done: { label: "Done", tone: "good" },
};
const KINDS: Readonly<Record<SourceKind, string>> = {
  own: "Own server",
  service: "Service",
  forwarder: "Forwarder",
  unknown: "Unknown",
  forger: "Likely forger",
};

export async function reports() {
  const { domains } = await get("reports");
  if (domains.length === 0)
    return card("", note('Name your "domains" in postern.conf to see who sends in their name.'));
  return domains.map(domainCard);
}

function domainCard(summary: Domain) {
  const { domain, policy, advice, problems, untrusted } = summary;
  const others = untrusted.reports + untrusted.tls.reports;
  return card(
    policy ? `${domain}: p=${policy}` : domain,
    h("p", {}, badge(STATES[advice.state]), " ", advice.text),
    advice.record && facts({ Publish: h("code", {}, advice.record) }),
    facts({ "To mend": problems.length > 0 && problems.map(problemLine) }),
    totals(summary),
    others > 0 &&
      expander("others", `${counted(others, "report")} that anyone could have written`, async () => [
        note("They are left out of the advice. To count a sender's reports, add it to reports.trusted."),
        facts({ Senders: untrusted.senders.slice(0, 20).join(", ") }),
        totals(untrusted),
      ]),
  );
}

const problemLine = ({ blocks, text, fix }: Problem) =>
  h("div", {}, h("div", {}, blocks && h("b", {}, `Before p=${blocks}: `), text), note(fix));

function totals(some: Domain | Domain["untrusted"]) {
  const { reports, reporters, first_day, last_day, messages, passed, sources, source_count, tls } = some;
  const rest = sources.slice(FIRST_SOURCES);
  return [
    facts({
      Reports:
        reports > 0 && `${number(reports)} of ${first_day} to ${last_day}, from ${reporters.slice(0, 10).join(", ")}`,
      DMARC: reports > 0 && `${number(passed)} of ${counted(messages, "message")} passed.`,
      TLS: tls.reports > 0 && [
        h("div", {}, `${counted(tls.successful, "session")} to us succeeded, and ${number(tls.failed)} failed.`),
        tls.failures.map(({ count, type, host, fix }) =>
          note(`${number(count)} ${type}${host && ` at ${host}`}. ${fix}`),
        ),
      ],
    }),
    h("div.rows", {}, sources.slice(0, FIRST_SOURCES).map(sourceRow)),
    rest.length > 0 &&
      expander("others", counted(source_count - FIRST_SOURCES, "more source"), async () => [
        h("div.rows", {}, rest.map(sourceRow)),
        source_count > sources.length && note('"postern reports --all" lists the rest.'),
      ]),
  ];
}

function sourceRow({ name, kind, host, ips, messages, passed, failed, dkim, spf, last_seen }: Source) {
  const result: Badge =
    failed === 0
      ? { label: "Passes", tone: "good" }
      : { label: passed === 0 ? "Fails" : `${number(failed)} fail`, tone: passed === 0 ? "bad" : "junk" };
  const details = [
    counted(messages, "message"),
    KINDS[kind],
    host ??
      ips
        .filter((ip) => ip !== name)
        .slice(0, 3)
        .join(", "),
    `DKIM ${number(dkim)}, SPF ${number(spf)}`,
    `last on ${last_seen}`,
  ];
  return h(
    "div.line",
    {},
    badge(result),
    h("span.grow", {}, name, h("small", {}, details.filter(Boolean).join(" · "))),
  );
}
