import { box, fill, h, messageOf } from "./dom";

const tokens = {
  comment: /\/\/.*|\/\*[\s\S]*?\*\//,
  key: /"(?:[^"\\\n]|\\.)*"(?=\s*:)/,
  string: /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`/,
  keyword: /\b(?:async|await|const|else|false|for|function|if|let|new|null|return|this|throw|true|typeof|var|while)\b/,
  number: /\b\d[\d.]*\b/,
};
const anyToken = new RegExp(
  `(${Object.values(tokens)
    .map((pattern) => pattern.source)
    .join(")|(")})`,
);
const maxHighlighted = 100_000;

function highlight(text: string): (Node | string)[] {
  if (text.length > maxHighlighted) return [text];
  // Splitting leaves plain text, then one slot for each kind of token, and so on.
  const kinds = ["", ...Object.keys(tokens)];
  return text.split(anyToken).map((part = "", i) => {
    const kind = kinds[i % kinds.length];
    return kind && part ? h("span", { className: `token-${kind}` }, part) : part;
  });
}

export const code = (text: string): HTMLElement => h("pre", { className: "code", tabIndex: 0 }, ...highlight(text));

export const pretty = (value: unknown): string => JSON.stringify(value, null, 2) ?? "undefined";

/** A text area over a highlighted copy of its text. */
export function codeEditor(label: string, text: string, change: (text: string) => void): HTMLElement {
  const shown = h("pre", { ariaHidden: "true" });
  const paint = (): void => fill(shown, ...highlight(`${input.value}\n`));
  const input = h("textarea", {
    value: text,
    ariaLabel: label,
    spellcheck: false,
    oninput: () => (paint(), change(input.value)),
  });
  paint();
  return box("editor", shown, input);
}

/** Tells of each change that is JSON, and explains the others. */
export function jsonEditor(label: string, value: unknown, change: (value: unknown) => void): HTMLElement {
  const fault = h("p", { className: "fault", role: "status" });
  const editor = codeEditor(label, pretty(value), (text) => {
    try {
      change(JSON.parse(text));
      fault.textContent = "";
    } catch (error) {
      fault.textContent = messageOf(error);
    }
  });
  return box("stack", editor, fault);
}
