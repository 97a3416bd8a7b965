// Text becomes text nodes and nothing else. The page's policy forbids every way to turn a string into markup.

/** An element. Its name may carry classes, as in "p.note". Children that are false or missing are left out. */
export function h(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key === "style") Object.assign(element.style, value);
    else if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (value !== false && value !== undefined) element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export const note = (...children) => h("p.note", {}, children);
export const problem = (text) => h("p.problem", { role: "alert" }, text);
export const card = (title, ...children) => h("section.card", {}, title && h("h2", {}, title), children);

/** A line that tells how an action went. `run` shows what the action returns or throws, and ignores a second click. */
export function statusLine() {
  const element = h("p.status", { role: "status" });
  let isBusy = false;
  async function run(action) {
    if (isBusy) return;
    isBusy = true;
    element.classList.remove("problem");
    element.textContent = "Working…";
    try {
      element.textContent = (await action()) ?? "";
    } catch (error) {
      element.classList.add("problem");
      element.textContent = error.message;
    }
    isBusy = false;
  }
  return {
    element,
    run,
    button: (label, action, kind = "") => h(`button${kind}`, { type: "button", onclick: () => run(action) }, label),
  };
}

export function form(onSubmit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    onSubmit(event.submitter?.value);
  };
  return h("form.toolbar", { onsubmit }, children);
}

/** Calls `onChange` at each pause in typing. */
export function searchBox(label, onChange, value = "") {
  let timer;
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(onChange, 200);
  };
  return h("input", { type: "search", placeholder: label, "aria-label": label, value, oninput });
}

/** A row that makes its content when it is opened. */
export function expander(name, summary, content) {
  const body = h("div.opened");
  async function ontoggle({ target }) {
    if (!target.open) return;
    try {
      fill(body, await content());
    } catch (error) {
      fill(body, problem(error.message));
    }
  }
  return h(`details.${name}`, { ontoggle }, h("summary", {}, summary), body);
}

/** Rows that come a page at a time. `fetchPage` gives `{ entries, next }`. A late answer to an old search is dropped. */
export function pagedRows(fetchPage, rowOf, whenEmpty) {
  const [rows, end] = [h("div.rows"), h("div.end")];
  let latest = 0;
  async function load(from) {
    const turn = ++latest;
    try {
      const { entries, next } = await fetchPage(from);
      if (turn !== latest) return;
      const added = entries.map(rowOf);
      if (from) rows.append(...added);
      else fill(rows, added);
      if (from) added[0]?.querySelector("summary, button")?.focus();
      const more = next && h("button", { type: "button", onclick: () => load(next) }, "Show more");
      fill(end, more, rows.childElementCount === 0 && note(whenEmpty()));
    } catch (error) {
      if (turn === latest) fill(end, problem(error.message));
    }
  }
  return { element: h("div", {}, rows, end), reload: () => load() };
}
