// A stranger's mail in a script that our users never write.
import { claimedAuthor, isDisowned } from "../../auth/author.js";
import { isBulk } from "../../mail/automatic.js";
import { lettersByScript } from "../../mail/scripts.js";
import { correspondenceIn, personKey } from "../../state/correspondents.js";
import type { StateConfig } from "../../state/schema.js";
import { writtenScripts } from "../../state/scripts.js";
import type { Store } from "../../store/store.js";
import type { Finding, Mail, Rule } from "../engine/rule.js";

const group = "trust";
const FEWEST_LETTERS = 20;
/** Mail in two languages can be read in the other. */
const FOREIGN_SHARE = 0.6;
/** A letter or a booking from abroad then passes without delay, if it is authenticated and otherwise clean. */
const WEIGHT_UNLESS_BULK = 0.8;

export function foreignScriptRules({ replies }: StateConfig, store: Store): Rule[] {
  if (!replies.enabled) return [];
  const scripts = writtenScripts(store);
  const { correspondents } = correspondenceIn(store);

  async function foreignScript(mail: Mail, letters: ReadonlyMap<string, number>): Promise<Finding> {
    const lettersIn = (names: readonly string[]): number =>
      names.reduce((sum, name) => sum + (letters.get(name) ?? 0), 0);
    const names = [...letters.keys()];
    // Everyone gets notices in English.
    const foreign = await scripts.unwritten(names.filter((name) => name !== "Latin"));
    if (lettersIn(foreign) < Math.max(FEWEST_LETTERS, FOREIGN_SHARE * lettersIn(names))) return false;
    // A correspondent is spared even if their domain offers no proof.
    if (!isDisowned(mail) && (await correspondents.get(personKey(claimedAuthor(mail) ?? "")))) return false;
    const { headers } = mail.message;
    return {
      evidence: foreign.join(", "),
      weight: headers.has("list-unsubscribe") || isBulk(headers) ? 1 : WEIGHT_UNLESS_BULK,
    };
  }

  return [
    {
      name: "FOREIGN_SCRIPT",
      group,
      score: 5,
      description:
        "A stranger writes in a script, such as Cyrillic or Chinese, that your users' own mail never uses. Bulk mail scores a little more.",
      junkAtMost: true,
      check(mail) {
        const letters = lettersByScript(mail.message);
        if (letters.size === 0 || mail.symbols().some((symbol) => symbol.group === group && symbol.score < 0))
          return false;
        return foreignScript(mail, letters);
      },
    },
  ];
}
