import { buffer } from "node:stream/consumers";
import { Command } from "commander";
import { hashPassword } from "../lists/password.js";
import { decodeText } from "../util/decode.js";
import { askUnseen } from "./ask-unseen.js";
import { configOption, examples } from "./options.js";

const MIN_LENGTH = 8;
const MAX_LENGTH = 1000;

export function passwordCommand(): Command {
  return new Command("password")
    .description("ask for a password, or read it from standard input, and print its hash for the controller")
    .addOption(configOption().hideHelp())
    .addHelpText("after", examples("password", "password < secret.txt"))
    .action(async () => {
      const password = (process.stdin.isTTY ? await askTwice() : decodeText(await buffer(process.stdin))).trim();
      if (password.length < MIN_LENGTH || password.length > MAX_LENGTH || /\p{Cc}/u.test(password)) {
        throw new Error(`The password must be one line of ${MIN_LENGTH} to ${MAX_LENGTH} characters.`);
      }
      const hash = await hashPassword(password);
      const advice = `Put this in postern.conf, then run "postern reload":\n\ncontroller {\n  password = "${hash}";\n}`;
      console.log(process.stdout.isTTY ? advice : hash);
    });
}

async function askTwice(): Promise<string> {
  const [first = "", second] = await askUnseen("New password: ", "Once more: ");
  if (first !== second) throw new Error("The two differ. Try again.");
  return first;
}
