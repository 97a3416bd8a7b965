import { Argument, type Command } from "commander";
import { MODES, type Mode, readSize } from "../../lists/members/members.js";
import { describeMember } from "../../lists/members/view.js";
import { snakeKeys } from "../../util/snake-keys.js";
import type { ConfigOptions } from "../options.js";
import { addMembers } from "./add-members.js";
import type { EditOptions } from "./edit.js";
import { type JsonOptions, subcommand, withAdmin } from "./subcommand.js";

type ChangeOptions = ConfigOptions & { notify?: boolean; writeonly?: boolean };

const membersFile = () => import("../../lists/import/members-file.js");

export function addMemberCommands(list: Command): void {
  subcommand(list, "members <list>", "show a list's members", "list members dev")
    .option("--json", "a line of JSON for each")
    .action((name: string, options: JsonOptions) =>
      withAdmin(options, "read", async (admin) => {
        for await (const member of admin.members(name)) {
          const label = member.name ? `${member.address}  ${member.name}` : member.address;
          console.log(options.json ? JSON.stringify(snakeKeys(member)) : describeMember(label, member));
        }
      }),
    );

  subcommand(
    list,
    "add <list> <address...>",
    "add members, without asking them",
    'list add dev "Kim Doe <kim@example.org>"',
  )
    .option("--writeonly", "they may post, but get no posts")
    .option("--notify", "send them the welcome")
    .action(async (name: string, written: string[], options: ChangeOptions) => {
      const members = written.flatMap((await membersFile()).mailboxesIn);
      await withAdmin(options, "command", (admin) => {
        for (const { address } of members) admin.admissible(name, address);
        return addMembers(
          admin,
          name,
          members.map((member) => ({ ...member, writeOnly: options.writeonly })),
          options,
        );
      });
    });

  subcommand(list, "remove <list> <address...>", "remove members", "list remove dev kim@example.org")
    .option("--notify", "send them the goodbye")
    .action(async (name: string, written: string[], options: ChangeOptions) => {
      const members = written.flatMap((await membersFile()).mailboxesIn);
      await withAdmin(options, "command", async (admin) => {
        const strangers: string[] = [];
        for (const { address } of members) if (!(await admin.remove(name, address, options))) strangers.push(address);
        console.log(`Removed ${members.length - strangers.length} from ${admin.managed(name).address}.`);
        if (strangers.length > 0) throw new Error(`Not on the list: ${strangers.join(", ")}`);
      });
    });

  const samples = ["list mode dev kim@example.org writer", "list mode dev kim@example.org maxsize 500kb"];
  subcommand(list, "mode <list> <address>", "change what a member may do or gets", ...samples)
    .addArgument(new Argument("<mode>").choices(MODES))
    .argument("[size]", "for maxsize; 0 for no limit")
    .action(async (name: string, address: string, mode: Mode, written: string | undefined, options: ConfigOptions) => {
      const size = readSize(written ?? "");
      if (mode === "maxsize" && size === undefined) throw new Error("maxsize needs a size such as 500kb, or 0.");
      if (mode !== "maxsize" && written !== undefined) throw new Error("Only maxsize takes a size.");
      const isMember = await withAdmin(options, "command", (admin) => admin.setMode(name, address, mode, size));
      if (!isMember) throw new Error(`Not on the list: ${address}`);
    });

  subcommand(list, "edit <list>", "change the members in your editor", "list edit dev")
    .option("--resume <file>", "go on with an edit that failed")
    .option("--notify", "send the welcome and the goodbye")
    .action(async (name: string, options: EditOptions) => (await import("./edit.js")).editMembers(name, options));

  subcommand(list, "export <list>", "write the members as import reads them", "list export dev --csv > members.csv")
    .option("--csv", "with their modes, for a spreadsheet")
    .action(async (name: string, options: ConfigOptions & { csv?: boolean }) => {
      const { CSV_TITLES, csvRow, mailboxLine } = await membersFile();
      await withAdmin(options, "read", async (admin) => {
        admin.managed(name);
        // Excel reads UTF-8 only with the mark.
        if (options.csv) console.log(`\ufeff${CSV_TITLES}`);
        for await (const member of admin.members(name)) console.log((options.csv ? csvRow : mailboxLine)(member));
      });
    });
}
