import { describeUnless } from "./outside.js";
import { VERSIONS, whyNoSmtpd } from "./smtpd.js";

/** Declares a suite once for each version of OpenSMTPD. `suite` gets the version, to pass to `startSmtpd`. */
export function describeOnSmtpd(name, suite) {
  for (const version of VERSIONS) {
    describeUnless(whyNoSmtpd(version), `${name}, on OpenSMTPD ${version}`, () => suite(version));
  }
}
