// Imported only when a plugin is configured: zod and the module hooks' thread cost memory in each worker.
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import * as z from "zod";
import { reasonWithStack } from "../../util/reason.js";
import { ACTIONS } from "../engine/actions.js";
import type { Diagnostics } from "../engine/diagnostics.js";
import { PHASES } from "../engine/envelope-rules.js";
import type { Rule } from "../engine/rule.js";
import { type RuleSource, STAGES } from "../engine/rule-set.js";
import { symbolName } from "../engine/schema.js";
import type { Plugin, PluginContext } from "./api.js";
import type { PluginsConfig } from "./schema.js";

const SETUP_TIMEOUT_MS = 10_000;

const callback = <Callback>() => z.custom<Callback>((value) => typeof value === "function", "expected a function");

const ruleRecord = z.strictObject({
  name: symbolName,
  group: z.string(),
  score: z.number(),
  description: z.string(),
  stage: z.enum(STAGES).optional(),
  action: z.enum(ACTIONS).optional(),
  after: z.array(z.string()).optional(),
  network: z.boolean().optional(),
  untrusted: z.boolean().optional(),
  junkAtMost: z.boolean().optional(),
  shots: z.int().positive().optional(),
  early: z.strictObject({ phase: z.enum(PHASES), check: callback<NonNullable<Rule["early"]>["check"]>() }).optional(),
  check: callback<Rule["check"]>(),
  examples: z.custom<Rule["examples"]>().optional(),
});

type Services = Omit<PluginContext<unknown>, "options">;

register("./resolve-hook.js", import.meta.url);

export async function loadPlugins(config: PluginsConfig, services: Services, diagnostics: Diagnostics) {
  const sources: RuleSource[] = [];
  for (const [name, section] of Object.entries(config.plugins)) {
    if (!section.enabled) continue;
    const path = ["plugins", name];
    try {
      sources.push({ path, rules: await withinTime(loadPlugin(name, section, services)) });
    } catch (error) {
      diagnostics.error(path, `plugin ${name}: ${reasonWithStack(error)}`);
    }
  }
  return sources;
}

async function loadPlugin(name: string, section: PluginsConfig["plugins"][string], services: Services) {
  const plugin: Plugin | undefined = (await import(pathToFileURL(section.path).href)).default;
  if (typeof plugin?.setup !== "function") {
    throw new Error(`${section.path} needs "export default definePlugin({ setup() { … } })"`);
  }
  const options = checked(plugin.options ?? z.strictObject({}), section.options, "options");
  const log = {
    info: (text: string) => services.log.info(`plugin ${name}: ${text}`),
    warn: (text: string) => services.log.warn(`plugin ${name}: ${text}`),
  };
  const rules = checked(z.array(ruleRecord), await plugin.setup({ ...services, options, log }), "rules");
  return rules.map((rule): Rule => ({ ...rule, untrusted: true }));
}

function checked<Output>(schema: z.ZodType<Output>, input: unknown, what: string): Output {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new Error(
    result.error.issues.map(({ path, message }) => `${[what, ...path].join(".")}: ${message}`).join("; "),
  );
}

function withinTime<Result>(work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, SETUP_TIMEOUT_MS, new Error(`not set up after ${SETUP_TIMEOUT_MS / 1000} s`));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
