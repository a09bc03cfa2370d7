// What can be said of styles without laying anything out.

import { declarationsOf, styleOf } from "./attributes";
import type { Element } from "./element";
import { requireNode } from "./errors";
import { select } from "./selectors";

const tagsByDisplay = {
  inline: "a abbr b code em i iframe img label small span strong svg video",
  "inline-block": "button input select textarea",
  "list-item": "li",
  table: "table",
  none: "head link meta script style template title",
};

function defaultDisplay(element: Element): string {
  if (element.hasAttribute("hidden")) return "none";
  for (const [display, tags] of Object.entries(tagsByDisplay)) {
    if (tags.split(" ").includes(element.localName)) return display;
  }
  return "block";
}

function specificity(selector: string): number {
  const count = (pattern: RegExp): number => selector.match(pattern)?.length ?? 0;
  const ids = count(/#/g);
  const classes = count(/[.[:]/g);
  const tags = count(/(^|[\s>+~])[a-z]/gi);
  return ids * 10_000 + classes * 100 + tags;
}

function applies(element: Element, selector: string): boolean {
  try {
    return element.matches(selector);
  } catch {
    return false; // browsers too skip a rule that they cannot read
  }
}

/** Lists the rules of the style elements in an element's tree, once for each of their selectors. */
function rulesAround(element: Element): { selector: string; body: string }[] {
  const sheets = select(element.getRootNode(), "style").map((style) => style.textContent);
  const commentOrAtRule = /\/\*[^]*?\*\/|@[^{;]*(;|\{([^{}]|\{[^{}]*\})*\})/g;
  const text = sheets.join("\n").replace(commentOrAtRule, "");
  const rules = [];
  for (const [, selectors = "", body = ""] of text.matchAll(/([^{}]+)\{([^{}]*)\}/g)) {
    for (const selector of selectors.split(",")) rules.push({ selector: selector.trim(), body });
  }
  return rules;
}

/** Values are as written, from style elements and the style attribute. At-rules are skipped. */
export function getComputedStyle(element: Element): object {
  requireNode(element, "getComputedStyle", "Window", "Element");
  const rules = rulesAround(element).filter(({ selector }) => applies(element, selector));
  rules.sort((a, b) => specificity(a.selector) - specificity(b.selector));
  return styleOf(element, {
    display: defaultDisplay(element),
    visibility: "visible",
    opacity: "1",
    position: "static",
    ...Object.fromEntries(rules.flatMap(({ body }) => declarationsOf(body))),
  });
}
