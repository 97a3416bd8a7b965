// Plays smtpd's side of the protocol to any filter, with as little work of its own as it can.
import { spawn } from "node:child_process";
import { once } from "node:events";

const TOKEN = "00000000000000aa";
const SERVER = "mx.example.org";
const LOG_KEPT = 4000;

/** The events of one connection, each as [kind, name, fields]. */
function dialogue(id, { ip, helo, login, sender, message }) {
  const recipient = "kim@example.org";
  return [
    ["report", "link-connect", `${helo}|pass|${ip}:40000|192.0.2.1:${login ? 587 : 25}`],
    ["filter", "connect", `${helo}|${ip}`],
    ["report", "link-greeting", SERVER],
    ["filter", "ehlo", helo],
    ["report", "link-identify", `EHLO|${helo}`],
    ...(login ? [["report", "link-auth", `pass|${login}`]] : []),
    ["filter", "mail-from", sender],
    ["report", "tx-begin", id],
    ["report", "tx-mail", `${id}|ok|${sender}`],
    ["filter", "rcpt-to", recipient],
    ["report", "tx-rcpt", `${id}|ok|${recipient}`],
    ["filter", "data", ""],
    ["report", "tx-data", `${id}|ok`],
    ["filter", "data-line", `${message.replace(/^\./gm, "..")}.`],
    ["filter", "commit", ""],
    ["report", "tx-commit", `${id}|${message.length}`],
    ["report", "tx-reset", id],
    ["report", "link-disconnect", undefined],
  ];
}

/** Resolves once the filter has registered. Messages are latin1 strings whose lines all end in LF. */
export async function startFilter([program, ...args], { protocol = "0.7", keepsLog = false } = {}) {
  const began = performance.now();
  const child = spawn(program, args);
  const registered = new Set();
  const waiting = new Map();
  const awaiting = (key) => new Promise((resolve) => waiting.set(key, resolve));
  let [unfinished, log, lastId, skips] = ["", "", 0, 0];

  child.stderr.on("data", (chunk) => {
    skips += `${chunk}`.split(" skipped=").length - 1;
    log = keepsLog ? log + chunk : `${log}${chunk}`.slice(-LOG_KEPT);
  });
  child.stdout.setEncoding("latin1").on("data", (chunk) => {
    const lines = (unfinished + chunk).split("\n");
    unfinished = lines.pop();
    for (const line of lines) {
      if (line.startsWith("filter-dataline|")) {
        if (line.length === 51 && line.endsWith("|.")) waiting.get(line.slice(16, 32))("proceed");
      } else if (line.startsWith("filter-result|")) waiting.get(line.slice(14, 30))(line.slice(48));
      else if (line === "register|ready") waiting.get("ready")();
      else registered.add(line);
    }
  });
  const exited = once(child, "close");
  const failIfItEnds = () => {
    throw new Error(`${program} has ended:\n${log}`);
  };
  child.on("exit", failIfItEnds);
  child.stdin.write(`config|smtpd-version|7.6.0\nconfig|subsystem|smtp-in\nconfig|admd|${SERVER}\nconfig|ready\n`);
  await awaiting("ready");

  /** What to write before each answer, made beforehand so that it is not timed. */
  function prepare(delivery) {
    const id = (++lastId).toString(16).padStart(8, "0");
    const session = id.padStart(16, "0");
    const writes = [""];
    for (const [kind, name, fields] of dialogue(id, delivery)) {
      if (![name, "*"].some((event) => registered.has(`register|${kind}|smtp-in|${event}`))) continue;
      const head = `${kind}|${protocol}|1700000000.000000|smtp-in|${name}|${session}${kind === "filter" ? `|${TOKEN}` : ""}`;
      // Before 0.7, a login's name comes first.
      const written = name === "link-auth" && protocol < "0.7" ? fields.split("|").reverse().join("|") : fields;
      writes[writes.length - 1] +=
        written === undefined ? `${head}\n` : `${head}|${written.split("\n").join(`\n${head}|`)}\n`;
      if (kind === "filter") writes.push("");
    }
    return { session, writes: writes.map((text) => Buffer.from(text, "latin1")) };
  }

  const write = (bytes) => new Promise((written) => child.stdin.write(bytes, written));

  function* piecesOf(bytes, size) {
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = bytes.indexOf("\n", start + size) + 1 || bytes.length;
      yield bytes.subarray(start, end);
    }
  }

  /** The last answer, and how long the whole connection took. With `pieceSize`, other sessions get turns. */
  async function play({ session, writes, relabel }, pieceSize) {
    const start = performance.now();
    let answer = "proceed";
    for (let index = 0; index < writes.length - 1 && answer === "proceed"; index++) {
      const answered = awaiting(session);
      if (!pieceSize) child.stdin.write(writes[index]);
      else for (const piece of piecesOf(writes[index], pieceSize)) await write(relabel?.(piece) ?? piece);
      answer = await answered;
    }
    child.stdin.write(relabel?.(writes.at(-1)) ?? writes.at(-1));
    waiting.delete(session);
    return { answer, ms: performance.now() - start };
  }

  async function playAll(prepared, sessions) {
    const [queue, results] = [prepared.values(), []];
    await Promise.all(
      Array.from({ length: sessions }, async () => {
        for (const next of queue) results.push(await play(next));
      }),
    );
    return results;
  }

  /** Many clients send one message side by side. They share its bytes, which would not fit in memory once for each. */
  async function playCrowd(delivery, count) {
    const { session: first, writes } = prepare(delivery);
    const clients = Array.from({ length: count }, (_, index) => {
      const session = `${index}`.padStart(16, "f");
      const relabel = (piece) => Buffer.from(piece.toString("latin1").replaceAll(first, session), "latin1");
      return play({ session, writes, relabel }, 64 * 1024);
    });
    return (await Promise.all(clients)).map(({ answer }) => answer);
  }

  async function stop() {
    child.off("exit", failIfItEnds).stdin.end();
    await exited;
  }
  return {
    pid: child.pid,
    startMs: performance.now() - began,
    prepare,
    play,
    playAll,
    playCrowd,
    stop,
    log: () => log,
    skips: () => skips,
  };
}
