import { once } from "node:events";
import { Command } from "commander";
import { loadConfig } from "../config/load.js";
import { type Config, configSchema } from "../config/schema.js";
import { checkedSettings } from "../config/settings.js";
import type { Controller } from "../control/controller.js";
import type { Settings } from "../pipeline/route.js";
import { reasonOf } from "../text/reason.js";
import { type ConfigOptions, configOption, examples } from "./options.js";

export function serveCommand(): Command {
  return new Command("serve")
    .description("run the controller without the filter: the web page, rspamd's and spamd's protocols, and metrics")
    .addOption(configOption())
    .addHelpText("after", "\nThe filter starts the controller itself. Use this where no filter runs. SIGHUP reloads.")
    .addHelpText("after", examples("serve", "serve -c /etc/mail/scanner.conf"))
    .action(serve);
}

async function settingsOf(options: ConfigOptions): Promise<Settings & Config> {
  const config = loadConfig(options.config, configSchema);
  if (!config.values.controller) {
    const section = 'controller { bind_socket = "127.0.0.1:11334"; secure_ip = "127.0.0.1"; }';
    throw new Error(`${config.file ?? "The configuration"} has no controller section. Add one, such as:\n  ${section}`);
  }
  return { ...config.values, ...(await checkedSettings(config)) };
}

async function start(settings: Settings & Config, how: "openController" | "startController"): Promise<Controller> {
  const services = (await import("../filter/services.js")).openServices(settings);
  try {
    const controller = await (await import("../control/controller.js"))[how](settings, services);
    return { close: () => controller.close().then(() => services.store.close()) };
  } catch (error) {
    await services.store.close();
    throw error;
  }
}

async function serve(options: ConfigOptions): Promise<void> {
  const stop = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  let running = start(await settingsOf(options), "openController");

  async function reload(old: Controller): Promise<Controller> {
    const settings = await settingsOf(options).catch((error) => {
      console.error(`error: the old configuration stays in force: ${reasonOf(error)}`);
    });
    if (!settings) return old;
    await old.close();
    return start(settings, "startController");
  }
  process.on("SIGHUP", () => {
    running = running.then(reload);
  });

  await running;
  await stop;
  await (await running).close();
}
