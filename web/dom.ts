// Text becomes text nodes and nothing else. The page's policy forbids every way to turn a string into markup.

export type Child = Node | string | number | false | null | undefined | readonly Child[];

type Listeners = {
  readonly [Name in keyof HTMLElementEventMap as `on${Name}`]?: (event: HTMLElementEventMap[Name]) => unknown;
};
type Attributes = Listeners & { readonly style?: Partial<CSSStyleDeclaration>; readonly [name: string]: unknown };
type Tag = keyof HTMLElementTagNameMap;

/** What a button does. The text that it returns is shown. */
type Action = () => string | undefined | Promise<string | undefined>;

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** An element. Its name may carry classes, as in "p.note". Children that are false or missing are left out. */
export function h<T extends Tag>(name: T | `${T}.${string}`, attributes: Attributes = {}, ...children: Child[]) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag as T);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key === "style") Object.assign(element.style, value);
    else if (key.startsWith("on")) element.addEventListener(key.slice(2), value as EventListener);
    else if (value !== false && value !== undefined) element.setAttribute(key, value === true ? "" : String(value));
  }
  return fill(element, ...children);
}

function nodesOf(child: Child): (Node | string)[] {
  if (!child && child !== 0) return [];
  if (typeof child !== "object") return [String(child)];
  return child instanceof Node ? [child] : child.flatMap(nodesOf);
}

export function fill<E extends Element>(element: E, ...children: Child[]): E {
  element.replaceChildren(...nodesOf(children));
  return element;
}

export const note = (...children: Child[]) => h("p.note", {}, children);
export const problem = (text: string) => h("p.problem", { role: "alert" }, text);
export const warning = (...children: Child[]) => h("p.warning.junk", { role: "alert" }, children);
export const card = (title: string, ...children: Child[]) =>
  h("section.card", {}, title && h("h2", {}, title), children);

/** A line that tells how an action went. `run` shows what the action returns or throws, and ignores a second click. */
export function statusLine() {
  const element = h("p.status", { role: "status" });
  let isBusy = false;
  async function run(action: Action) {
    if (isBusy) return;
    isBusy = true;
    element.classList.remove("problem");
    element.textContent = "Working…";
    try {
      element.textContent = (await action()) ?? "";
    } catch (error) {
      element.classList.add("problem");
      element.textContent = messageOf(error);
    }
    isBusy = false;
  }
  return {
    element,
    run,
    button: (label: string, action: Action, kind: "" | ".primary" | ".plain" = "") =>
      h<"button">(`button${kind}`, { type: "button", onclick: () => run(action) }, label),
  };
}

export function form(onSubmit: (buttonValue: string | undefined) => unknown, ...children: Child[]) {
  const onsubmit = (event: SubmitEvent) => {
    event.preventDefault();
    onSubmit((event.submitter as HTMLButtonElement | null)?.value);
  };
  return h("form.toolbar", { onsubmit }, children);
}

/** Calls `onChange` at each pause in typing. */
export function searchBox(label: string, onChange: () => unknown, value = "") {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(onChange, 200);
  };
  return h("input", { type: "search", placeholder: label, "aria-label": label, value, oninput });
}

/** A row that makes its content when it is opened. */
export function expander(name: string, summary: Child, content: () => Promise<Child>) {
  const body = h("div.opened");
  async function ontoggle({ target }: Event) {
    if (!(target as HTMLDetailsElement).open) return;
    try {
      fill(body, await content());
    } catch (error) {
      fill(body, problem(messageOf(error)));
    }
  }
  return h(`details.${name}`, { ontoggle }, h("summary", {}, summary), body);
}

/** Rows that come a page at a time. A late answer to an old search is dropped. */
export function pagedRows<Entry, Cursor extends string | number>(
  fetchPage: (from?: Cursor) => Promise<{ readonly entries: readonly Entry[]; readonly next?: Cursor }>,
  rowOf: (entry: Entry) => HTMLElement,
  whenEmpty: () => string,
) {
  const [rows, end] = [h("div.rows"), h("div.end")];
  let latest = 0;
  async function load(from?: Cursor) {
    const turn = ++latest;
    try {
      const { entries, next } = await fetchPage(from);
      if (turn !== latest) return;
      const added = entries.map(rowOf);
      if (from) rows.append(...added);
      else fill(rows, added);
      if (from) added[0]?.querySelector<HTMLElement>("summary, button")?.focus();
      const more = next && h("button", { type: "button", onclick: () => load(next) }, "Show more");
      fill(end, more, rows.childElementCount === 0 && note(whenEmpty()));
    } catch (error) {
      if (turn === latest) fill(end, problem(messageOf(error)));
    }
  }
  return { element: h("div", {}, rows, end), reload: () => load() };
}
