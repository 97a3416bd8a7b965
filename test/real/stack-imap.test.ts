// `postern learn` against real Dovecot.
import { afterAll, beforeAll, expect, test } from "vitest";
import { sample } from "../learn/support.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { followGuide, installPackages, missingPrograms, PASSWORD, startDovecot } from "./stack-guide.js";
import { ADDRESS, startHost } from "./stack-host.js";

const KIM = "kim@example.org";
const MAILDIR = "/var/vmail/example.org/kim/Maildir";
const LOCAL = `imap://${KIM}@localhost`;
const CA = "--ca-file /etc/mail/cert.pem";

function suite(version) {
  let host;
  let count = 0;
  const learn = (args) => host.run(`postern learn ${args} --password-file /root/password`);
  const learned = async (args) => {
    const { stdout, stderr } = await learn(`${args} --json`);
    expect(stderr).toBe("");
    const { changed, unchanged } = JSON.parse(stdout);
    return [changed, unchanged];
  };
  /** `folder` is as on the disk. */
  async function store(folder, amount, { flags = "", make = (seed) => sample("spam", seed) } = {}) {
    for (const end = count + amount; count < end; count++) {
      host.write(`${MAILDIR}/${folder}/cur/${1e9 + count}.test:2,${flags}`, make(count));
    }
    await host.sh(`cd '${MAILDIR}/${folder}'; mkdir -p new tmp; chown -R vmail:vmail /var/vmail`);
  }

  beforeAll(async () => {
    host = await startHost(version);
    await installPackages(host, version);
    await host.sh("postern init example.org; echo 'max_message = 1mb;' >>/etc/mail/postern.conf");
    await followGuide(host);
    host.write("/etc/hosts", `127.0.0.1 localhost\n${ADDRESS} mx.example.org\n`);
    host.write("/root/password", `\ufeff${PASSWORD}\r\n`, 0o600);
    await store("", 1);
    await startDovecot(host);
  });
  afterAll(() => host?.stop());

  test("only what is new is read, as the same lessons as the files, and nothing is marked as seen", async () => {
    await store(".Junk", 3);
    expect(await learned(`spam ${LOCAL}/Junk`)).toEqual([3, 0]);
    expect(await learn(`spam ${LOCAL}/junk/`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("no new message"),
    });
    await store(".Junk", 2);
    expect(await learned(`spam ${LOCAL}/Junk`)).toEqual([2, 0]);
    expect(await learned(`spam --all ${LOCAL}/Junk ${MAILDIR}/.Junk`)).toEqual([0, 10]);
    expect(await host.sh(`doveadm search -u ${KIM} seen`)).toBe("");
  });

  test("a folder is read anew when its UIDs have changed, or it is taught the other way or forgotten", async () => {
    await host.sh(`doveadm mailbox update -u ${KIM} --uid-validity 7 Junk`);
    expect(await learned(`spam ${LOCAL}/Junk`)).toEqual([0, 5]);
    for (const verb of ["ham", "forget", "ham"]) expect(await learned(`${verb} ${LOCAL}/Junk`)).toEqual([5, 0]);
  });

  test("names with spaces and accents work, and what is deleted or too big is left out", async () => {
    const folder = ".Alt.Unerw&APw-nscht #1 100%";
    await store(folder, 1, { make: (seed) => sample("spam", seed, {}, "big\n".repeat(300_000)) });
    await store(folder, 1, { flags: "T" });
    await store(folder, 1);
    expect(await learn(`spam '${LOCAL}/Alt/Unerwünscht #1 100%'`)).toEqual({
      status: 0,
      stdout: expect.stringContaining("Learned 1 message as spam."),
      stderr: "Alt.Unerwünscht #1 100%, UID 1: left out, as it is larger than max_message\n",
    });
    expect((await learn(`spam ${LOCAL}/Spam`)).stderr).toMatch(/no folder "Spam".*\n {2}Alt.Unerwünscht #1 100%$/ms);
  });

  test("imaps and STARTTLS verify the certificate", async () => {
    for (const scheme of ["imaps", "imap"]) {
      const url = `${scheme}://kim%40example.org@mx.example.org/INBOX`;
      expect((await learn(`ham ${url}`)).stderr).toMatch(/certificate is not trusted.*--ca-file/);
      expect((await learn(`ham ${url.replace("mx.example.org", ADDRESS)} ${CA}`)).stderr).toContain(
        "Use the host name",
      );
      expect(await learn(`ham ${url} ${CA}`)).toMatchObject({ status: 0, stderr: "" });
    }
    expect((await learn(`ham imaps://${KIM}@localhost:143/INBOX`)).stderr).toContain("does not start with TLS");
  });

  test("off loopback, a server without STARTTLS gets no password", async () => {
    let heard = "";
    const server = await host.listen({ host: ADDRESS, port: 1143 });
    server.on("connection", (socket) => {
      socket.on("error", () => {}).write("* OK [CAPABILITY IMAP4rev1 AUTH=PLAIN] ready\r\n");
      socket.on("data", (line) => {
        heard += line;
        socket.write(`${String(line).split(" ")[0]} OK\r\n`);
      });
    });
    const { stderr } = await learn(`ham imap://${KIM}@${ADDRESS}:1143/INBOX`).finally(() => server.close());
    expect(stderr).toContain("the password was not sent");
    expect(heard).not.toMatch(/LOGIN|AUTHENTICATE/);
  });

  test("after a broken connection, the next run goes on and misses nothing", async () => {
    await store(".Many", 250);
    let [passed, limit] = [0, Infinity];
    const proxy = await host.listen({ host: "127.0.0.1", port: 2143 });
    proxy.on("connection", async (client) => {
      const server = await host.connect({ host: "127.0.0.1", port: 143 });
      client.on("error", () => {}).pipe(server);
      server.on("error", () => {});
      server.on("data", (chunk) => {
        const room = Math.max(limit - passed, 0);
        passed += chunk.length;
        if (chunk.length <= room) client.write(chunk);
        else client.end(chunk.subarray(0, room), () => server.destroy());
      });
      server.on("end", () => client.end());
    });
    const url = `${LOCAL}:2143/Many`;
    await learned(`forget ${url}`);
    [passed, limit] = [0, Math.floor(passed * 0.6)];
    expect(await learn(`spam ${url}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("run the command again"),
    });
    limit = Infinity;
    expect(await learned(`spam ${url}`).finally(() => proxy.close())).toEqual([150, 0]);
    expect(await learned(`spam ${MAILDIR}/.Many`)).toEqual([0, 250]);
  });

  test("the password also comes from standard input or the environment, and a wrong one is not shown", async () => {
    await store(".Kept", 13, { make: (seed) => sample("ham", seed) });
    await store(".Junk", 8);
    const evaluation = `echo '${PASSWORD}' | postern learn evaluate --spam ${LOCAL}/Junk --ham ${LOCAL}/Kept`;
    expect(await host.sh(evaluation)).toContain("13 spam and 13 ham");
    await host.sh(`POSTERN_IMAP_PASSWORD='${PASSWORD}' postern learn ham ${LOCAL}/Kept`);
    const { status, stderr } = await host.run(`echo hunter22 | postern learn ham ${LOCAL}/Kept`);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^kim@example.org at localhost:143: the login failed[^\n]*\n$/),
    ]);
    expect(stderr).not.toContain("hunter22");
  });

  test("init names commands for the Maildirs, and they work", async () => {
    const commands = (await host.sh("postern init example.org")).match(/^postern learn .*/gm);
    expect(commands).toEqual([`postern learn spam ${MAILDIR}/.Junk`, `postern learn ham ${MAILDIR}`]);
    expect(await host.sh(commands[0])).toContain("Learned 13 messages as spam");
  });
}

describeOnSmtpd("learning by IMAP", suite, { versions: ["7.6"], missing: missingPrograms("7.6") });
