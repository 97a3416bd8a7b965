import { type Answer, get, hasSession, signOut } from "./api.js";
import { doctorView } from "./doctor.js";
import { type Child, fill, h, messageOf, problem } from "./dom.js";
import { historyView } from "./history.js";
import { lists } from "./lists.js";
import { lockedView } from "./locked.js";
import { overview } from "./overview.js";
import { reports } from "./reports.js";
import { rules } from "./rules.js";
import { scanView } from "./scan.js";
import { senders } from "./senders.js";

interface Page {
  readonly title: string;
  view(query: URLSearchParams): Child | Promise<Child>;
}

const HOME: Page = { title: "Overview", view: overview };
const PAGES = new Map<string, Page>([
  ["overview", HOME],
  ["history", { title: "History", view: historyView }],
  ["scan", { title: "Scan", view: scanView }],
  ["senders", { title: "Senders", view: senders }],
  ["rules", { title: "Rules", view: rules }],
  ["reports", { title: "Reports", view: reports }],
  ["doctor", { title: "Doctor", view: doctorView }],
  ["lists", { title: "Lists", view: lists }],
]);

const part = (selector: string) => document.querySelector(selector) as HTMLElement;
const [nav, main, footer, leave] = [part("nav"), part("main"), part("footer"), part("#leave")];
/** A page that has loaded is dropped if another has been asked for since. */
let latest = 0;

async function show(event?: Event) {
  const turn = ++latest;
  const [, asked = "", query] = /^#?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  const current = PAGES.get(asked) ?? HOME;
  const { title, view } = current;
  main.setAttribute("aria-busy", "true");
  const content = await get("session")
    .then((session) => {
      if (turn === latest) showFrame(session, current);
      return view(new URLSearchParams(query));
    })
    .catch((error: unknown) => problem(messageOf(error)));
  if (turn !== latest) return;
  document.title = `${title} – Postern`;
  fill(main, h("h1", {}, title), content).removeAttribute("aria-busy");
  if (event) main.focus({ preventScroll: true });
}

function showFrame({ version, has_lists }: Answer<"session">, current: Page) {
  const link = ([name, page]: [string, Page]) =>
    h("a", { href: `#${name}`, "aria-current": page === current && "page" }, page.title);
  fill(nav, [...PAGES].filter(([name]) => name !== "lists" || has_lists).map(link));
  footer.textContent = `Postern ${version}`;
  leave.hidden = !hasSession();
}

addEventListener("locked", ({ detail }) => {
  latest++;
  fill(nav);
  leave.hidden = true;
  fill(main, lockedView(detail, show)).removeAttribute("aria-busy");
  main.querySelector("input")?.focus();
});
addEventListener("hashchange", show);
// A click on the link of the open page loads it afresh.
nav.addEventListener("click", (event) => (event.target as HTMLAnchorElement).hash === location.hash && show(event));
leave.addEventListener("click", () => signOut().then(() => show()));
show();
