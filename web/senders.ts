import { type Answer, type Fields, get, post } from "./api.js";
import { card, fill, form, h, note, pagedRows, searchBox, statusLine, warning } from "./dom.js";
import { badge, number, when } from "./words.js";

const KINDS = { allow: { label: "Allowed", tone: "good" }, block: { label: "Blocked", tone: "bad" } } as const;

/** The change that brings back what the list held before. */
export function restoring(access: Answer<"access">["replaced"], kind: Fields[string]): Fields {
  if (!access) return { kind, change: "remove" };
  return { kind: access.kind, change: access.unauthenticated ? "add unauthenticated" : "add" };
}

export async function senders() {
  const { element: status, button, run } = statusLine();
  const label = "An address, a domain or a network";
  const typed = h("input", { required: true, placeholder: label, "aria-label": label, autocapitalize: "off" });
  const text = searchBox("Search these entries", (): Promise<void> => rows.reload());
  const withoutProof = h("input", { type: "checkbox" });
  const [rest, caution] = [note(), h("div")];

  async function change(fields: Fields): Promise<string> {
    fill(caution);
    const { entry, replaced, warning: risk } = await post("access", fields);
    const undo = button("Undo", () => change({ entry, ...restoring(replaced, fields.kind) }), ".plain");
    fill(caution, risk && warning(risk, " ", undo));
    await rows.reload();
    typed.value = "";
    withoutProof.checked = false;
    typed.focus();
    return `${entry} is ${fields.change === "remove" ? "no longer " : ""}${fields.kind}ed.`;
  }
  async function fetchPage() {
    const { entries, total } = await get("senders", { text: text.value });
    rest.textContent = total > entries.length ? `Search to see the ${number(total - entries.length)} older ones.` : "";
    return { entries };
  }
  const row = ({ entry, kind, unauthenticated, note, added, warning }: Answer<"senders">["entries"][number]) =>
    h(
      "div.line.sender",
      {},
      badge(KINDS[kind]),
      h("span.grow", {}, entry, h("small", {}, [unauthenticated && "without proof", note].filter(Boolean).join(" · "))),
      when(added),
      button("Remove", () => change({ entry, kind, change: "remove" })),
      warning && h("small.risk.junk", {}, warning),
    );
  const rows = pagedRows(fetchPage, row, () => (text.value ? "No entry matches." : "Nobody is allowed or blocked."));
  await rows.reload();
  return [
    card(
      "",
      note("Blocked mail is refused. Allowed mail gets in whatever its score, if SPF or DKIM proves who sent it."),
      form(
        (kind) =>
          run(() => change({ entry: typed.value, kind, change: withoutProof.checked ? "add unauthenticated" : "add" })),
        typed,
        h("button", { type: "submit", value: "allow" }, "Allow"),
        h("button", { type: "submit", value: "block" }, "Block"),
      ),
      h(
        "label.tick",
        {},
        withoutProof,
        "Allow without proof, for a sender who has neither SPF nor DKIM. Forgers get in too.",
      ),
      status,
      caution,
    ),
    card("", h("div.toolbar", {}, text), rows.element, rest),
  ];
}
