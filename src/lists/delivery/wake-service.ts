// A service without tasks looks for new ones only once a minute. A connection to its socket makes it look at once.
import { connect } from "node:net";

/** Well within the time for which a woken service keeps looking. */
const PAUSE_MS = 2000;

/** For a process other than the service. A failure only delays the task. */
export function serviceWaker(lmtpSocket: string | undefined): () => void {
  let wokenAt = -Infinity;
  return () => {
    if (!lmtpSocket || performance.now() - wokenAt < PAUSE_MS) return;
    wokenAt = performance.now();
    const socket = connect(lmtpSocket, () => socket.destroy()).on("error", () => {});
  };
}
