// Are smtpd and the filter running, and is the filter's code the one that is installed?
import { statSync } from "node:fs";
import { installedBuild } from "../../process/build.js";
import { type FilterReply, hasRoomForSocket } from "../../process/command-socket.js";
import { reasonOf } from "../../util/reason.js";
import { askFilters } from "../ask-filters.js";
import type { SmtpdConf } from "../smtpd-conf/conf.js";
import { causeAndFix, type Finding, findingsOf } from "./finding.js";
import { RESTART, smtpdState } from "./smtpd-state.js";

const { ok, advice, fault } = findingsOf("running");

interface Site {
  /** Undefined if the configuration cannot be read. */
  readonly stateDir: string | undefined;
  readonly file: string | undefined;
  readonly conf: SmtpdConf | undefined;
  readonly offline: boolean;
  /** The files are not in place yet, so what runs is not held against them. */
  readonly isTrial: boolean;
}

/** `isWorking`: smtpd takes and delivers mail. `isCurrent`: a filter runs, and is this build. */
export async function checkRunning({ stateDir, file, conf, offline, isTrial }: Site) {
  const { replies, trouble } = await ask(stateDir);
  const smtpd = isTrial ? undefined : await smtpdState(conf, { offline, hasFilter: replies.length > 0 });
  const findings = [...(smtpd?.findings ?? []), ...replies.map((reply) => checkFilter(reply, file))];
  if (trouble) findings.push(trouble);
  else if (stateDir && replies.length === 0 && smtpd?.isRunning !== false) {
    const text = `no filter is running on ${stateDir}`;
    findings.push(
      smtpd
        ? fault(
            `smtpd runs, but ${text}: it started without Postern, or on another or a faulty configuration`,
            `${RESTART}, and read the mail log.`,
          )
        : advice(text, `${RESTART} once the files are in place.`),
    );
  }
  const isCurrent = replies.length > 0 && replies.every(({ build }) => build?.id === installedBuild().id);
  return { findings, isWorking: smtpd?.isWorking === true, isCurrent };
}

async function ask(stateDir: string | undefined): Promise<{ replies: FilterReply[]; trouble?: Finding }> {
  if (!stateDir) return { replies: [] };
  if (!hasRoomForSocket(stateDir)) {
    const text = `the filter cannot be asked, as the path ${stateDir} is too long for a socket`;
    return { replies: [], trouble: advice(text, "Give state_dir a path of at most 80 bytes.") };
  }
  try {
    return { replies: await askFilters(stateDir, "status") };
  } catch (error) {
    const report = /is closed to you/.test(reasonOf(error)) ? advice : fault;
    return { replies: [], trouble: report(...causeAndFix(reasonOf(error), `The filter hangs. ${RESTART}.`)) };
  }
}

function checkFilter({ pid, build, readAt = Infinity, file: itsFile }: FilterReply, file: string | undefined): Finding {
  const installed = installedBuild();
  // The first release names no build.
  if (build?.id !== installed.id) {
    return build && build.folder !== installed.folder
      ? fault(
          `process ${pid} runs the Postern in ${build.folder}, which is not the same as this one in ${installed.folder}`,
          `See that the filter's line in smtpd.conf names the one that you want. ${RESTART}.`,
        )
      : fault(
          `process ${pid} still runs the code from before the last upgrade`,
          `${RESTART}. "postern reload" is not enough.`,
        );
  }
  const text = `process ${pid} runs on ${itsFile ?? "the defaults"}`;
  if (itsFile !== file) return advice(`${text}, not on what is checked here`, `${RESTART}.`);
  const isChanged = file !== undefined && statSync(file).mtimeMs > readAt;
  return isChanged ? advice(`${text}, but has not read its latest change`, 'Run "postern reload".') : ok(text);
}
