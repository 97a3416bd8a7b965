import { switchUserInStateDir } from "../store/owner.js";
import { runCommandLine } from "./program.js";

// Whoever reads, such as `head`, has seen enough.
process.stdout.on("error", () => process.exit());

switchUserInStateDir();
void runCommandLine(process.argv.slice(2));
