// Where this process's log lines go. It stands apart from the logger, so that `serveJobs` need not load pino.
let outlet: ((line: string) => void) | undefined;

/** In a worker, the lines travel to the front with the answers, which saves both a write and a wake-up. */
export function sendLogTo(send: (line: string) => void): void {
  outlet = send;
}

/** Undefined outside a worker. */
export const logOutlet = (): typeof outlet => outlet;
