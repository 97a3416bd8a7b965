import { scan } from "./api.js";
import { card, fill, h, note, statusLine } from "./dom.js";
import { scoreBars } from "./score.js";
import { badge, facts, outcomeOf, passedOverText } from "./words.js";

export function scanView() {
  const { element: status, button, run } = statusLine();
  const result = h("div");
  const source = h("textarea", {
    rows: 10,
    spellcheck: "false",
    "aria-label": "The message with its headers",
    placeholder: "Paste a message with its headers, or drop an .eml file here",
  });

  /** A file goes as its bytes: to read it as text would break its signatures. */
  async function show(message: File | string) {
    fill(result);
    const { action, subject, from, why, allow_passed_over: passedOver, ...verdict } = await scan(message);
    const heading = h("div.heading", {}, h("h2", {}, "The verdict would be"), badge(outcomeOf({ action })));
    const about = facts({
      File: message instanceof File && message.name,
      Subject: subject,
      From: from,
      Why: why,
      Allow: passedOver && passedOverText(passedOver),
    });
    fill(result, card("", heading, about, scoreBars(verdict)));
    result.scrollIntoView({ block: "nearest" });
    return `Scanned: the score is ${verdict.score}.`;
  }
  const showFile = (files: FileList | null) => {
    const file = files?.[0];
    if (file) run(() => show(file));
  };
  const chooser: HTMLInputElement = h("input", { type: "file", hidden: true, onchange: () => showFile(chooser.files) });
  function choose() {
    chooser.value = "";
    chooser.click();
  }
  function onDrag(event: DragEvent) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    source.classList.toggle("target", event.type === "dragover");
    if (event.type === "drop") showFile(event.dataTransfer.files);
  }
  const buttons = [
    button("Scan", () => (source.value.trim() ? show(source.value) : "Paste a message first."), ".primary"),
    h("button", { type: "button", onclick: choose }, "Choose a file"),
  ];
  return h(
    "div.dropzone",
    { ondragover: onDrag, ondragleave: onDrag, ondrop: onDrag },
    card(
      "",
      note("See how a message scores, and why. Nothing is kept or learned."),
      source,
      h("div.toolbar", {}, buttons, chooser, status),
    ),
    result,
  );
}
