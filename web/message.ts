// One entry of the history: its row, and what opens below it.
import type { AccessEntry } from "../dist/state/access.js";
import { type Answer, type Fields, get, post } from "./api.js";
import { type Child, expander, fill, h, note, statusLine, warning } from "./dom.js";
import { scoreBars } from "./score.js";
import { restoring } from "./senders.js";
import { badge, facts, outcomeOf, passedOverText, points, previewOf, size, when } from "./words.js";

type Entry = Answer<"history">["entries"][number];

/** `scores` stands in place of its own score. */
export function entryRow(entry: Entry, scores?: string) {
  const { time, from, sender, ip, recipients, subject, summary, score } = entry;
  const [first, ...others] = recipients;
  const mark = h("span", {}, badge(outcomeOf(entry)));
  const cells = [
    mark,
    h("bdi.who", {}, from || sender || ip || "(no sender)"),
    h("bdi.whom", { title: recipients.join(", ") }, first && `to ${first}`, others.length > 0 && ` +${others.length}`),
    h("bdi.what", {}, subject || (entry.size === undefined ? summary : "(no subject)")),
    h("span.points", {}, scores ?? (score !== undefined && points(score))),
    when(time),
  ];
  const onReleased = (released: readonly string[]) => fill(mark, badge(outcomeOf({ ...entry, released })));
  return expander("entry.mail-entry", cells, () => opened(entry, onReleased));
}

type OnReleased = (recipients: readonly string[]) => unknown;

async function opened(entry: Entry, onReleased: OnReleased) {
  const { id, direction, from, sender } = entry;
  const refused = entry.action === "reject" && direction === "inbound" ? "yes" : "";
  const more = await get("message", { id, sender: from || sender, refused });
  const proof =
    entry.authenticated !== undefined && (entry.authenticated ? " (proven by SPF or DKIM)" : " (not proven)");
  return [
    (direction === "inbound" || more.held) && actions(entry, more, onReleased),
    scoreBars(entry),
    facts({
      Subject: entry.subject,
      From: from && [h("bdi", {}, from), direction === "inbound" && proof],
      Envelope: sender !== from && (sender === "" ? "<> (a bounce)" : sender),
      To: entry.recipients.join(", "),
      Client: [entry.ip, entry.login && `logged in as ${entry.login}`].filter(Boolean).join(", "),
      Outcome: [entry.summary, entry.why].filter(Boolean).join(": "),
      Reply: entry.reply,
      Id: [id, entry.size && size(entry.size), new Date(entry.time).toLocaleString()].filter(Boolean).join(" · "),
    }),
    more.held?.preview && previewOf(more.held.preview),
  ];
}

function actions(entry: Entry, more: Answer<"message">, onReleased: OnReleased) {
  const { id, authenticated, size, allow_passed_over: passedOver } = entry;
  const { held, not_held, can_learn, sender, access } = more;
  const { element: status, button } = statusLine();
  const offers = h("div.toolbar");
  const releaseButton = button("Release", release, ".primary");

  /** The action's result is shown with the buttons that may follow it. */
  const offering = (text: string, ...buttons: Child[]) => {
    fill(offers, buttons);
    return text;
  };
  const undo = (path: "learn" | "access", fields: Fields) =>
    button("Undo", () => post(path, fields).then(() => offering("Undone.")), ".plain");

  async function release() {
    const { recipients } = await post("release", { id });
    onReleased(recipients);
    releaseButton.remove();
    return offering(`Released to ${recipients.join(", ")}.`);
  }
  async function learn(kind: "spam" | "ham") {
    const { changed } = await post("learn", { id, kind });
    if (!changed) return offering(`It was learned as ${kind} already.`);
    return offering(`Learned as ${kind}.`, undo("learn", { id, kind: "forget" }));
  }
  async function list(kind: AccessEntry["kind"], change = "add", listed = sender): Promise<string> {
    const answer = await post("access", { entry: listed, kind, change });
    const back = undo("access", { entry: listed, ...restoring(answer.replaced, kind) });
    const caution = answer.warning && warning(answer.warning);
    if (change !== "add") return offering(`${listed} is allowed, even without proof.`, back, caution);
    if (kind === "block" || authenticated) return offering(`${listed} is ${kind}ed.`, back, caution);
    return offering(
      `${listed} is allowed when SPF or DKIM proves that the mail is theirs. This message had no such proof.`,
      button("Allow without proof", () => list(kind, "add unauthenticated")),
      back,
      caution,
    );
  }

  if (held?.released.length) status.textContent = `Released to ${held.released.join(", ")}.`;
  else if (access) status.textContent = `${sender} is ${access.kind}ed.`;
  const buttons = [
    held && !held.is_released && releaseButton,
    passedOver && button("Allow without proof", () => list("allow", "add unauthenticated", passedOver.sender)),
    can_learn && [button("This is spam", () => learn("spam")), button("Not spam", () => learn("ham"))],
    sender && !passedOver && button("Allow sender", () => list("allow")),
    sender && button("Block sender", () => list("block")),
  ];
  return h(
    "div.actions",
    {},
    passedOver &&
      warning(
        passedOverText(passedOver),
        " If the mail is genuine, allow it without proof. That also lets in whoever forges this sender.",
      ),
    h("div.toolbar", {}, buttons),
    h("div.toolbar", {}, status, offers),
    not_held && note(not_held),
    !can_learn && size !== undefined && note("Nothing is kept of this message to learn from."),
  );
}
