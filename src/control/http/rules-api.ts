// The page's routes for the rules and thresholds, and for adjusting them.
import { nameOf } from "../../scan/adjust/adjusted-config.js";
import { openAdjustments } from "../../state/adjustments.js";
import type { Context } from "../context.js";
import { NO_UPLOAD } from "../scan/upload.js";
import { get, oneOf, post, type Request, type Routes } from "./request.js";
import { rulesWithCounts } from "./statistics.js";

export const RULE_ROUTES = {
  "/api/rules": get((_, context) => rulesWithCounts(context)),
  "/api/effect": post(async (request, { scanPool }) => scanPool.run("effect", NO_UPLOAD, await changeIn(request))),
  "/api/adjust": post(adjust),
} satisfies Routes;

async function changeIn(request: Request) {
  const { name, value, change } = await request.fields("name", "value", "change");
  return { name, value: oneOf("change", change || "set", ["set", "undo"]) === "undo" ? undefined : value };
}

async function adjust(request: Request, { store, scanPool, log }: Context) {
  const { target, value, from, to } = await scanPool.run("propose", NO_UPLOAD, await changeIn(request));
  await openAdjustments(store).set(target, value);
  log.info(`controller: ${nameOf(target)} is adjusted from ${from ?? "off"} to ${to ?? "off"}`);
  return { from, to };
}
