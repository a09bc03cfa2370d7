// What can be said of styles and media without laying anything out.

import { declarationsOf, styleOf } from "./attributes";
import type { Element } from "./element";
import { EventTarget } from "./events";
import { requireNode, scope } from "./native";
import { select } from "./selectors";

const inlineTags = "a abbr b code em i iframe img label small span strong svg video";
const displayByTag = {
  inline: inlineTags,
  "inline-block": "button input select textarea",
  "list-item": "li",
  table: "table",
  none: "head link meta script style template title",
};

function defaultDisplay(element: Element): string {
  if (element.hasAttribute("hidden")) return "none";
  return Object.entries(displayByTag).find(([, tags]) => tags.split(" ").includes(element.localName))?.[0] ?? "block";
}

function specificity(selector: string): number {
  const count = (pattern: RegExp): number => selector.match(pattern)?.length ?? 0;
  return count(/#/g) * 1e4 + count(/[.[:]/g) * 1e2 + count(/(^|[\s>+~])[a-z]/gi);
}

function applies(element: Element, selector: string): boolean {
  try {
    return element.matches(selector);
  } catch {
    return false; // browsers too skip a rule that they cannot read
  }
}

/** Values are as written, from style elements and the style attribute. At-rules are skipped. */
export function getComputedStyle(element: Element): object {
  requireNode(element, "getComputedStyle", "Window", "Element");
  const sheets = select(element.getRootNode(), "style")
    .map((style) => style.textContent)
    .join("\n")
    .replace(/\/\*[^]*?\*\/|@[^{;]*(;|\{([^{}]|\{[^{}]*\})*\})/g, "");
  const rules = Array.from(sheets.matchAll(/([^{}]+)\{([^{}]*)\}/g))
    .flatMap(([, selectors = "", body = ""]) =>
      selectors.split(",").map((selector) => ({ selector: selector.trim(), body })),
    )
    .filter(({ selector }) => applies(element, selector))
    .sort((a, b) => specificity(a.selector) - specificity(b.selector));
  return styleOf(element, {
    display: defaultDisplay(element),
    visibility: "visible",
    opacity: "1",
    position: "static",
    ...Object.fromEntries(rules.flatMap(({ body }) => declarationsOf(body))),
  });
}

const trueFeatures = [
  "all",
  "screen",
  "hover:hover",
  "pointer:fine",
  "orientation:landscape",
  "prefers-color-scheme:light",
  "prefers-reduced-motion:no-preference",
  "display-mode:browser",
];

function holds(term: string): boolean {
  const [, bound, side, amount, unit] = /^(min|max)-(?:device-)?(width|height):([\d.]+)(px|r?em)$/.exec(term) ?? [];
  if (!bound) return trueFeatures.includes(term);
  const [actual, limit] = [
    Number(side === "width" ? scope.innerWidth : scope.innerHeight),
    Number(amount) * (unit === "px" ? 1 : 16),
  ];
  return bound === "min" ? actual >= limit : actual <= limit;
}

class MediaQueryList extends EventTarget {
  constructor(readonly media: string) {
    super();
  }

  get matches(): boolean {
    return this.media
      .toLowerCase()
      .split(",")
      .some((query) => {
        const terms = query
          .replace(/^\s*(only|not)\s/, "")
          .split(/\band\b/)
          .map((term) => term.replace(/[\s()]/g, ""));
        return terms.every(holds) !== /^\s*not\s/.test(query);
      });
  }

  addListener(callback: unknown): void {
    this.addEventListener("change", callback);
  }
  removeListener(callback: unknown): void {
    this.removeEventListener("change", callback);
  }
}

export const matchMedia = (media: unknown): object => new MediaQueryList(String(media));
