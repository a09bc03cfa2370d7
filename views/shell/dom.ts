export type Child = Node | string | false | null | undefined;

type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<Omit<HTMLElementTagNameMap[Tag], "style">>;

const present = (children: Child[]): (Node | string)[] =>
  children.filter((child): child is Node | string => Boolean(child));

/** Makes an element. Strings become text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...present(children));
  return Object.assign(element, properties);
}

export const box = (className: string, ...children: Child[]): HTMLDivElement => h("div", { className }, ...children);

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

/** className may be "primary" or "quiet". */
export const button = (label: string, onclick: () => unknown, className = ""): HTMLButtonElement =>
  h("button", { type: "button", className, onclick }, label);

/** Explains a control to whoever points at it or uses a screen reader. */
export function withTip<T extends HTMLElement>(control: T, tip: string): T {
  control.title = tip;
  return control;
}

export const field = (label: string, control: HTMLElement): HTMLLabelElement =>
  h("label", { className: "field" }, h("span", {}, label), control);

export function textInput(value: string, change: (value: string) => void, type = "text"): HTMLInputElement {
  const input = h("input", { type, value, oninput: () => change(input.value) });
  return input;
}

export function checkbox(label: string, checked: boolean, change: (checked: boolean) => void): HTMLLabelElement {
  const input = h("input", { type: "checkbox", checked, onchange: () => change(input.checked) });
  return h("label", { className: "check" }, input, label);
}

/** Options are pairs of value and label. */
export function select(options: [string, string][], value: string, change: (value: string) => void): HTMLSelectElement {
  const list = h(
    "select",
    { value, onchange: () => change(list.value) },
    ...options.map(([key, label]) => h("option", { value: key }, label)),
  );
  return list;
}

export const card = (title: string, tools: Child[], ...children: Child[]): HTMLElement =>
  h("section", { className: "card" }, h("header", {}, h("h2", {}, title), ...tools), box("card-body", ...children));

export const empty = (title: string, advice = ""): HTMLElement =>
  box("empty", h("strong", {}, title), advice && h("p", {}, advice));

export const notice = (tone: "ok" | "info" | "warning" | "error", ...children: Child[]): HTMLElement =>
  h("div", { className: `notice ${tone}`, role: tone === "error" ? "alert" : "status" }, ...children);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
