import { loadSigning, signingWarnings } from "../auth/signing/keys.js";
import { createSigner } from "../auth/signing/signer.js";
import { createLists } from "../lists/list.js";
import type { Settings } from "../pipeline/pipeline.js";
import { reasonOf } from "../text/reason.js";
import type { LoadedConfig } from "./load.js";
import type { Config } from "./schema.js";

/** Reads the files that the configuration names, so that a worker started later gets what is in force now. */
export function settingsOf({ values, originOf }: LoadedConfig<Config>): Settings {
  try {
    return { ...values, signing: loadSigning(values.dkim_signing) };
  } catch (error) {
    throw new Error(`${originOf(["dkim_signing"])}: ${reasonOf(error)}`);
  }
}

/** What is valid but will not do what it seems to. */
export function warningsOf({ values, originOf }: LoadedConfig<Config>, settings: Settings): string[] {
  const signer = createSigner(settings.signing);
  const idle = [
    values.controller && ["controller"],
    values.redis && ["redis"],
    values.actions.greylist !== null && ["actions", "greylist"],
  ].filter(Array.isArray);
  const unsigned = createLists(values).all.filter(({ domain }) => !signer.domainFor(domain));
  return [
    ...idle.map((path) => `${originOf(path)}: ${path.join(".")} has no effect in this version`),
    ...unsigned.map(
      ({ address, domain }) =>
        `${originOf(["list", address])}: posts to ${address} go out unsigned. Run "postern dkim keygen ${domain}"`,
    ),
    ...signingWarnings(settings.signing),
  ];
}
