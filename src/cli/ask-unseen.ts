import { createInterface } from "node:readline";
import { Writable } from "node:stream";

/** Asks for passwords on the terminal, and shows nothing of what is typed. */
export async function askUnseen(...prompts: readonly string[]): Promise<string[]> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const answers: string[] = [];
  for (const prompt of prompts) {
    process.stderr.write(prompt);
    const { value, done } = await lines.next();
    process.stderr.write("\n");
    if (done) throw new Error("No password was given.");
    answers.push(value);
  }
  terminal.close();
  return answers;
}
