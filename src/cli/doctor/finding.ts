// The result of one of doctor's checks.
import { formatOrigin } from "../../config/error.js";
import type { Finding } from "../../process/ask-doctor.js";
import type { Statement } from "../smtpd-conf/statements.js";

export type { Finding };

export function findingsOf(check: string) {
  return {
    ok: (text: string): Finding => ({ level: "ok", check, text }),
    advice: (text: string, fix: string): Finding => ({ level: "advice", check, text, fix }),
    fault: (text: string, fix: string): Finding => ({ level: "fault", check, text, fix }),
  };
}

/** Most of Postern's messages are a cause, a full stop and a fix. `otherwise` is the fix for those that name none. */
export function causeAndFix(message: string, otherwise: string): [text: string, fix: string] {
  const [, text = message, fix = otherwise] = /^(.+?)\. ([A-Z"].*)$/.exec(message) ?? [];
  return [text, fix];
}

export function at({ origin }: Statement): string {
  return formatOrigin(origin);
}
