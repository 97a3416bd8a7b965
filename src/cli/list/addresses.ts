import type { Command } from "commander";
import type { ConfigOptions } from "../options.js";
import { subcommand, withAdmin } from "./subcommand.js";

export function addAddressesCommand(list: Command): void {
  subcommand(
    list,
    "addresses <list> <member> [address...]",
    "show or add the further addresses from which a member may post",
    "list addresses dev kim@example.org kim@work.example",
  )
    .option("--remove", "take these addresses away")
    .action((name: string, member: string, addresses: string[], options: ConfigOptions & { remove?: boolean }) =>
      withAdmin(options, "command", async (admin) => {
        const all = await admin.otherAddresses(
          name,
          member,
          options.remove ? { remove: addresses } : { add: addresses },
        );
        console.log(
          all.length > 0 ? `${member} may also post from ${all.join(", ")}.` : `${member} has no further address.`,
        );
      }),
    );
}
