import { type Child, button, h, select } from "../../shell/dom";

export const panel = (title: string, ...children: Child[]): HTMLElement =>
  h("section", { className: "panel", ariaLabel: title }, h("h2", {}, title), ...children);

/** A list that acts on a choice. Each option is a label, and the reason why it cannot be chosen, if any. */
export function picker(label: string, options: [string, string?][], pick: (index: number) => void): HTMLSelectElement {
  const labels = options.map(([name, reason], index): [string, string] => [
    String(index),
    reason ? `${name} (${reason})` : name,
  ]);
  const list = select([["", label], ...labels], "", (index) => {
    list.value = "";
    pick(Number(index));
  });
  options.forEach(([, reason], index) => (list.options[index + 1].disabled = Boolean(reason)));
  return Object.assign(list, { className: "picker", ariaLabel: label });
}

export const removeButton = (name: string, remove: () => void): HTMLButtonElement =>
  Object.assign(button("×", remove, "quiet"), { ariaLabel: `Remove ${name}` });
