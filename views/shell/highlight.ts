// Colours JavaScript and JSON for display. A wrong guess costs only a colour.

import { h } from "./dom";

const patterns = {
  comment: /\/\/.*|\/\*[\s\S]*?\*\//,
  key: /"(?:[^"\\\n]|\\.)*"(?=:)/,
  string: /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`/,
  keyword: /\b(?:async|await|const|else|false|for|function|if|let|new|null|return|this|throw|true|typeof|var|while)\b/,
  number: /\b\d[\d.]*\b/,
};
const groups = Object.entries(patterns).map(([kind, pattern]) => `(?<${kind}>${pattern.source})`);
const anyToken = new RegExp(groups.join("|"), "g");
const maxHighlightedLength = 100_000;

export interface Token {
  /** Empty for plain text. */
  kind: string;
  text: string;
}

export function tokenize(text: string): Token[] {
  if (text.length > maxHighlightedLength) return [{ kind: "", text }];
  const tokens: Token[] = [];
  let end = 0;
  for (const match of text.matchAll(anyToken)) {
    const kind = Object.keys(patterns).find((name) => match.groups?.[name] !== undefined) ?? "";
    tokens.push({ kind: "", text: text.slice(end, match.index) }, { kind, text: match[0] });
    end = match.index + match[0].length;
  }
  tokens.push({ kind: "", text: text.slice(end) });
  return tokens;
}

export function tokenNode({ kind, text }: Token): Node | string {
  return kind ? h("span", { className: `token-${kind}` }, text) : text;
}

export function highlight(text: string): DocumentFragment {
  const fragment = document.createDocumentFragment();
  for (const token of tokenize(text)) fragment.append(tokenNode(token));
  return fragment;
}
