// matchMedia, for a light desktop screen the size of the window.

import { EventTarget } from "./events";
import { scope } from "./native";

const pixelsPerEm = 16;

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

/** Takes a term without spaces or brackets, such as "min-width:600px". */
function matchesTerm(term: string): boolean {
  const size = /^(min|max)-(?:device-)?(width|height):([\d.]+)(px|r?em)$/.exec(term);
  if (!size) return trueFeatures.includes(term);
  const [, bound, side, amount, unit] = size;
  const actual = Number(side === "width" ? scope.innerWidth : scope.innerHeight);
  const limit = unit === "px" ? Number(amount) : Number(amount) * pixelsPerEm;
  return bound === "min" ? actual >= limit : actual <= limit;
}

function matchesQuery(query: string): boolean {
  const terms = query.replace(/^\s*(only|not)\s/, "").split(/\band\b/);
  const matchesAll = terms.every((term) => matchesTerm(term.replace(/[\s()]/g, "")));
  const isNegated = /^\s*not\s/.test(query);
  return isNegated ? !matchesAll : matchesAll;
}

class MediaQueryList extends EventTarget {
  constructor(readonly media: string) {
    super();
  }

  get matches(): boolean {
    return this.media.toLowerCase().split(",").some(matchesQuery);
  }

  addListener(callback: unknown): void {
    this.addEventListener("change", callback);
  }
  removeListener(callback: unknown): void {
    this.removeEventListener("change", callback);
  }
}

export const matchMedia = (media: unknown): object => new MediaQueryList(String(media));
