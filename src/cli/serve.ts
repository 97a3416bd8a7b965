import { once } from "node:events";
import { Command } from "commander";
import { loadConfig } from "../config/load.js";
import type { Controller } from "../control/controller.js";
import { needsController } from "../control/needed.js";
import { keepModelFitted } from "../learn/model/refit-schedule.js";
import type { FilterSettings } from "../pipeline/pipeline.js";
import { surviveReloadSignals } from "../process/child.js";
import { CommandSocket } from "../process/command-socket.js";
import { checkedSettings } from "../settings/check.js";
import { type Config, configSchema } from "../settings/schema.js";
import { enterStateDir, ownerOf, prepareStateDir } from "../store/owner.js";
import { asRoot } from "../util/privileges.js";
import { reasonOf } from "../util/reason.js";
import { filterPaths, whyUnreachable } from "./doctor/host.js";
import { type ConfigOptions, configOption, examples } from "./options.js";

type Served = FilterSettings & Config & { readonly file: string | undefined };

export function serveCommand(): Command {
  return new Command("serve")
    .description("run the controller without the filter: the web page, rspamd's and spamd's protocols, and metrics")
    .addOption(configOption())
    .addHelpText("after", "\nThe filter starts the controller itself. Use this where no filter runs.")
    .addHelpText("after", examples("serve", "serve -c /etc/mail/scanner.conf"))
    .action(serve);
}

async function settingsOf(options: ConfigOptions): Promise<Served> {
  const config = loadConfig(options.config, configSchema);
  if (!needsController(config.values)) {
    const section = 'controller { bind_socket = "127.0.0.1:11334"; secure_ip = "127.0.0.1"; }';
    throw new Error(`${config.file ?? "The configuration"} has no controller section. Add one, such as:\n  ${section}`);
  }
  return { ...config.values, ...(await checkedSettings(config)), file: config.file };
}

async function start(
  settings: FilterSettings & Config,
  how: "openController" | "startController",
): Promise<Controller> {
  const services = (await import("../filter/services.js")).openServices(settings);
  const fitter = keepModelFitted(settings, services);
  try {
    const controller = await (await import("../control/controller.js"))[how](settings, {
      ...services,
      onLesson: fitter.checkSoon,
    });
    return {
      async close() {
        fitter.stop();
        await controller.close();
        await services.store.close();
      },
    };
  } catch (error) {
    fitter.stop();
    await services.store.close();
    throw error;
  }
}

/** The scanning processes start as that user too, and load Postern anew. */
function becomeOwner(stateDir: string): void {
  prepareStateDir(stateDir);
  const owner = ownerOf(stateDir);
  for (const path of owner ? filterPaths() : []) {
    const closed = whyUnreachable(path, owner && { ...owner, name: `the owner of ${stateDir}` });
    if (closed) throw new Error(closed.join(". "));
  }
  enterStateDir(stateDir, { create: false });
}

async function serve(options: ConfigOptions): Promise<void> {
  surviveReloadSignals();
  const stop = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  let settings = await settingsOf(options);
  let controller: Controller;
  const commands = new CommandSocket("serve", async (request) => {
    const error = request === "reload" ? await reload() : undefined;
    return { pid: process.pid, file: settings.file, error };
  });

  async function run(how: "openController" | "startController"): Promise<undefined> {
    controller = await start(settings, how);
    commands.listenIn(settings.state_dir);
  }

  /** One at a time. Resolves with what went wrong, if anything did. */
  function reload(): Promise<string | undefined> {
    const restart = async (): Promise<undefined> => {
      // The file and the keys are read before it first waits, and may be root's alone.
      settings = await asRoot(() => settingsOf(options));
      await controller.close();
      return run("startController");
    };
    latest = latest.then(restart).catch((error) => {
      console.error(`error: the old configuration stays in force: ${reasonOf(error)}`);
      return reasonOf(error);
    });
    return latest;
  }

  becomeOwner(settings.state_dir);
  let latest: Promise<string | undefined> = run("openController");
  process.on("SIGHUP", reload);
  await latest;
  await stop;
  await latest.then(() => controller.close());
  commands.close();
}
