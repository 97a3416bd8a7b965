// The doctor's findings as data, for the page and the operator's summary. It runs as a child, which keeps its code,
// and its waits, out of the service.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../bin/postern", import.meta.url));
const TIMEOUT_MS = 300_000;

export interface Finding {
  /** A fault loses, refuses or exposes mail, or soon will. Advice is for what works but could be better. */
  readonly level: "ok" | "advice" | "fault";
  readonly check: string;
  readonly text: string;
  readonly fix?: string;
}

let running: Promise<Finding[]> | undefined;

/**
 * Takes some seconds, and asks DNS. Callers who come meanwhile share the run. It sends no mail, and what only root can
 * see is left out. It never rejects: a doctor that fails is a finding.
 */
export function askDoctor({ configFile }: { readonly configFile?: string | undefined }): Promise<Finding[]> {
  running ??= new Promise<Finding[]>((resolve) => {
    const args = [COMMAND, "doctor", "--json", ...(configFile ? ["-c", configFile] : [])];
    execFile(process.execPath, args, { timeout: TIMEOUT_MS, cwd: "/" }, (error, stdout, stderr) => {
      const findings = stdout.split("\n").flatMap(findingIn);
      const isComplete = !error || (error.code === 1 && !stderr && findings.some(({ level }) => level === "fault"));
      if (isComplete) return resolve(findings);
      const text = `the checks did not finish: ${stderr.trim().split("\n")[0] || error.signal || error.code}`;
      resolve([...findings, { level: "fault", check: "doctor", text, fix: 'Run "postern doctor" as root.' }]);
    });
  }).finally(() => {
    running = undefined;
  });
  return running;
}

function findingIn(line: string): Finding[] {
  try {
    return [JSON.parse(line)];
  } catch {
    return [];
  }
}
