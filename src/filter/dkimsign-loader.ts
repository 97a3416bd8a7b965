import { signingFromFlags } from "../auth/signing/dkimsign-flags.js";
import { signingWarnings } from "../auth/signing/keys.js";
import { sendLoaded } from "../process/send-loaded.js";

/** There is no file in which to raise these, so they are generous. smtpd's max-message-size still applies. */
const POOL = { workers: 1, timeoutMs: 60_000, maxMessage: 2 ** 30 };

void sendLoaded((args) => {
  const settings = signingFromFlags(args);
  for (const warning of signingWarnings(settings)) console.error(`warning: ${warning}`);
  return { pool: POOL, settings };
});
