import type { ImapFlowError } from "imapflow";
import { printable } from "../../../util/printable.js";
import { accountName, type ImapAccount } from "./url.js";

const MAX_REASON = 300;
const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(?:GET_ISSUER|VERIFY)|CERT_UNTRUSTED|CERT_SIGNATURE/;

/** A new error, with the cause and the fix. The library's own holds the commands that were sent. */
export function explained(thrown: unknown, login: ImapAccount & { readonly password: string }): Error {
  const error = thrown as ImapFlowError;
  // A server may quote the command that it refuses.
  const said = [login.password, JSON.stringify(login.password).slice(1, -1)].reduce(
    (text, secret) => text.replaceAll(secret, "…"),
    error.responseText || error.message || `${error.code}`,
  );
  const reason = printable(said.trim().replace(/\.$/, ""), MAX_REASON);
  return new Error(`${accountName(login)}: ${adviceOn(error, reason, login)}`);
}

function adviceOn(
  { code = "", authenticationFailed, tlsFailed }: ImapFlowError,
  reason: string,
  { isImaps }: ImapAccount,
): string {
  if (authenticationFailed) {
    return `the login failed (${reason}). Check the user and the password. Some providers want an app password.`;
  }
  if (UNTRUSTED.test(code)) {
    return `the server's certificate is not trusted (${reason}). If it is your own, name it or its CA with --ca-file.`;
  }
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") return `${reason}. Use the host name that the certificate has.`;
  if (code.startsWith("CERT_")) return `the server's certificate is not valid (${reason}). Renew it.`;
  if (code === "ERR_SSL_WRONG_VERSION_NUMBER" || code === "ERR_SSL_PACKET_LENGTH_TOO_LONG") {
    return "this port does not start with TLS. Use imap:// for STARTTLS, or imaps:// with port 993.";
  }
  if (tlsFailed) return `STARTTLS failed (${reason}), so the password was not sent. Try imaps://.`;
  if (code === "GREETING_TIMEOUT") {
    return `no IMAP server greets there.${isImaps ? "" : " If the port starts with TLS, as 993 does, use imaps://."}`;
  }
  if (/^E(?:CONNREFUSED|NOTFOUND|AI_|HOSTUNREACH|NETUNREACH)|^CONNECT_TIMEOUT/.test(code)) {
    return `cannot connect (${reason}). Check the host and the port.`;
  }
  return `${reason}. What was learned so far is kept, so you can run the command again.`;
}
