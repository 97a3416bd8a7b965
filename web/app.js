import { get, hasSession, signOut } from "./api.js";
import { fill, h, problem } from "./dom.js";
import { historyView } from "./history.js";
import { lists } from "./lists.js";
import { lockedView } from "./locked.js";
import { overview } from "./overview.js";
import { rules } from "./rules.js";
import { scanView } from "./scan.js";
import { senders } from "./senders.js";

const PAGES = new Map([
  ["overview", { title: "Overview", view: overview }],
  ["history", { title: "History", view: historyView }],
  ["scan", { title: "Scan", view: scanView }],
  ["senders", { title: "Senders", view: senders }],
  ["rules", { title: "Rules", view: rules }],
  ["lists", { title: "Lists", view: lists }],
]);

const [nav, main, footer, leave] = ["nav", "main", "footer", "#leave"].map((part) => document.querySelector(part));
/** A page that has loaded is dropped if another has been asked for since. */
let latest = 0;

async function show(event) {
  const turn = ++latest;
  const [, asked, query] = /^#?([^?]*)\??(.*)$/.exec(location.hash);
  const current = PAGES.has(asked) ? asked : "overview";
  const { title, view } = PAGES.get(current);
  main.setAttribute("aria-busy", true);
  const content = await get("session")
    .then((session) => {
      if (turn === latest) showFrame(session, current);
      return view(new URLSearchParams(query));
    })
    .catch((error) => problem(error.message));
  if (turn !== latest) return;
  document.title = `${title} – Postern`;
  fill(main, h("h1", {}, title), content).removeAttribute("aria-busy");
  if (event) main.focus({ preventScroll: true });
}

function showFrame({ version, has_lists }, current) {
  const link = ([name, { title }]) => h("a", { href: `#${name}`, "aria-current": name === current && "page" }, title);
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
nav.addEventListener("click", (event) => event.target.hash === location.hash && show(event));
leave.addEventListener("click", () => signOut().then(show));
show();
