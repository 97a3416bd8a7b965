import type { Command } from "commander";
import type { HeldView, ListAdmin } from "../../lists/admin.js";
import { snakeKeys } from "../../util/snake-keys.js";
import type { ConfigOptions } from "../options.js";
import { type JsonOptions, subcommand, withAdmin } from "./subcommand.js";

const SAMPLE_ID = "3f9c0a7d51e2b846";
const CONTROLS = /[^\P{Cc}\t\n]/gu;

export function addModerationCommands(list: Command): void {
  subcommand(
    list,
    "held [list]",
    "show the posts and requests that await approval",
    "list held",
    "list held dev --json",
  )
    .option("--json", "a line of JSON for each")
    .action(async (name: string | undefined, options: JsonOptions) => {
      const held = await withAdmin(options, "read", (admin) => admin.held(name));
      for (const each of held) console.log(options.json ? JSON.stringify(snakeKeys(each)) : heldLine(each));
      if (held.length === 0 && !options.json) console.log("Nothing awaits approval.");
    });

  subcommand(list, "view <id>", "write out a held post", `list view ${SAMPLE_ID} | less`).action(
    async (id: string, options: ConfigOptions) => {
      const message = await withAdmin(options, "read", (admin) => admin.heldMessage(id));
      if (!message) throw notHeld(id);
      process.stdout.write(process.stdout.isTTY ? message.toString().replace(CONTROLS, "") : message);
    },
  );

  subcommand(list, "approve <id...>", "send a held post, or let somebody join", `list approve ${SAMPLE_ID}`).action(
    (ids: string[], options: ConfigOptions) => decideAll(ids, options, "Approved", (admin, id) => admin.approve(id)),
  );

  subcommand(list, "reject <id...>", "decline a held post or request", `list reject ${SAMPLE_ID} --reason "Off topic"`)
    .option("--reason <text>", "for the notice to its author")
    .action((ids: string[], options: ConfigOptions & { reason?: string }) =>
      decideAll(ids, options, "Rejected", (admin, id) => admin.reject(id, options.reason)),
    );
}

function heldLine({ id, time, list, address, kind, subject, reason }: HeldView): string {
  const what = kind === "post" ? `${JSON.stringify(subject)} (${reason})` : "asks to join";
  return [id, time.slice(0, "2000-01-01".length), list, address, what].join("  ");
}

function decideAll(
  ids: readonly string[],
  options: ConfigOptions,
  done: string,
  decide: (admin: ListAdmin, id: string) => Promise<boolean>,
): Promise<void> {
  return withAdmin(options, "command", async (admin) => {
    const missing: string[] = [];
    for (const id of ids) {
      if (await decide(admin, id)) console.log(`${done} ${id}.`);
      else missing.push(id);
    }
    if (missing.length > 0) throw notHeld(missing.join(", "));
  });
}

function notHeld(id: string): Error {
  return new Error(`Not held: ${id}. See "postern list held".`);
}
