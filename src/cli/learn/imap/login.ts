// What it takes to log in. It is gathered before the store is opened, as root then becomes the filter's user.
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { getSystemErrorMap } from "node:util";
import { decodeText } from "../../../util/decode.js";
import { reasonOf } from "../../../util/reason.js";
import { askUnseen } from "../../ask-unseen.js";
import type { ImapSession } from "./session.js";
import { accountName, type ImapAccount, isImapUrl, PASSWORD_WAYS, parseImapUrl } from "./url.js";

export interface ImapOptions {
  readonly user?: string;
  readonly passwordFile?: string;
  readonly caFile?: string;
  /** Only taken so that it can be refused without being quoted. */
  readonly password?: unknown;
}

const MAX_PASSWORD = 1000;

/** Gives a function that logs in and finds the folders, or undefined if no path is an IMAP URL. */
export async function prepareImap(
  paths: readonly string[],
  options: ImapOptions,
): Promise<((maxMessage: number) => Promise<ImapSession>) | undefined> {
  if (options.password !== undefined)
    throw new Error(`Other users can see a password on the command line. ${PASSWORD_WAYS}`);
  const urls = new Map(paths.filter(isImapUrl).map((path) => [path, parseImapUrl(path, options.user)]));
  const [account, ...others] = urls.values();
  if (!account) return undefined;
  // One account's password must not be sent to another's server.
  if (others.some((other) => accountName(other) !== accountName(account) || other.isImaps !== account.isImaps)) {
    throw new Error("The IMAP folders belong to different accounts. Run the command once for each account.");
  }
  const ca = options.caFile === undefined ? undefined : readCertificates(options.caFile);
  const password = await passwordFor(account, options, paths.includes("-"));
  const { openSession } = await import("./session.js");
  return (maxMessage) => openSession({ ...account, password, ca }, urls, maxMessage);
}

async function passwordFor(
  account: ImapAccount,
  { passwordFile }: ImapOptions,
  isInputTaken: boolean,
): Promise<string> {
  if (passwordFile !== undefined && passwordFile !== "-")
    return lineIn(readOption("--password-file", passwordFile), "--password-file");
  const { POSTERN_IMAP_PASSWORD } = process.env;
  if (passwordFile === undefined && POSTERN_IMAP_PASSWORD) return POSTERN_IMAP_PASSWORD;
  if (isInputTaken)
    throw new Error(
      'Standard input cannot give both a message and the password. Use --password-file, or leave out "-".',
    );
  if (!process.stdin.isTTY) return lineIn(await buffer(process.stdin), "Standard input");
  const [typed] = await askUnseen(`Password of ${accountName(account)}: `);
  if (!typed) throw new Error("No password was given.");
  return typed;
}

function lineIn(bytes: Buffer, source: string): string {
  const line = decodeText(bytes).trim();
  if (!line) throw new Error(`${source} holds no password. ${PASSWORD_WAYS}`);
  if (line.length > MAX_PASSWORD || /\p{Cc}/u.test(line)) {
    throw new Error(`${source} must hold only the password, on one line of at most ${MAX_PASSWORD} characters.`);
  }
  return line;
}

/** Node would pass over a file that holds none, and the server would get the blame. */
function readCertificates(file: string): string {
  const bytes = readOption("--ca-file", file);
  const text = decodeText(bytes);
  try {
    if (!text.includes("-----BEGIN")) return new X509Certificate(bytes).toString();
    new X509Certificate(text);
    return text;
  } catch {
    throw new Error(`--ca-file: ${file} holds no certificate. Name a PEM or DER file.`);
  }
}

/** The error leaves out the path: it may be the password, given there by mistake. */
function readOption(option: string, file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? reasonOf(error);
    throw new Error(`The file of ${option} cannot be read: ${reason}.`);
  }
}
