import { type Answer, post } from "./api.js";
import { card, expander, fill, h, note, statusLine } from "./dom.js";
import { counted, type Tone, when } from "./words.js";

type Findings = Answer<"doctor">["findings"];

const TONES: Readonly<Record<Findings[number]["level"], Tone>> = { fault: "bad", advice: "junk", ok: "good" };

const ofLevel = (findings: Findings, wanted: keyof typeof TONES) => findings.filter(({ level }) => level === wanted);

export function summaryOf(findings: Findings): { tone: Tone; text: string } {
  const [faults, advice] = [ofLevel(findings, "fault").length, ofLevel(findings, "advice").length];
  return {
    tone: faults > 0 ? "bad" : advice > 0 ? "junk" : "good",
    text: `${faults > 0 ? counted(faults, "fault") : "no faults"}${advice > 0 ? ` and ${counted(advice, "piece")} of advice` : ""}`,
  };
}

function listOf(findings: Findings) {
  const item = ({ level, check, text, fix }: Findings[number]) =>
    h(`li.${TONES[level]}`, {}, h("b", {}, check), text, fix && h("pre", {}, fix));
  return h("ul.health.findings", {}, findings.map(item));
}

export function doctorView() {
  const { element: status, button, run } = statusLine();
  const result = h("div");

  async function examine() {
    const { findings, time } = await post("doctor", {});
    const [faults, advice, fine] = [ofLevel(findings, "fault"), ofLevel(findings, "advice"), ofLevel(findings, "ok")];
    const passed = h("span.grow", {}, `${counted(fine.length, "check")} passed`);
    fill(
      result,
      faults.length > 0 && card("Faults", listOf(faults)),
      advice.length > 0 && card("Advice", listOf(advice)),
      fine.length > 0 &&
        card(
          "",
          expander("list", passed, async () => listOf(fine)),
        ),
    );
    return `At ${when(time).textContent} the doctor found ${summaryOf(findings).text}.`;
  }
  run(examine);
  return [
    card(
      "",
      h("div.toolbar", {}, button("Check again", examine), status),
      note(
        "The checks take some seconds, and leave out what only root can see. For all of them, run ",
        h("code", {}, "postern doctor"),
        " as root.",
      ),
    ),
    result,
  ];
}
