import { frameGlobals } from "./clock";
import type { Element } from "./element";
import { requireNode } from "./errors";
import { type Bag, type Callable, native } from "./native";
import { getComputedStyle } from "./styles";

function isDisplayed(element: Element | null): boolean {
  if (!element) return true;
  return (getComputedStyle(element) as Bag).display !== "none" && isDisplayed(element.parentElement as Element | null);
}

/** Nothing is laid out, so whatever is displayed counts as in view. Each element is reported once. */
export class IntersectionObserver {
  readonly #watched = new Set<Element>();
  readonly #callback: Callable;

  constructor(callback: Callable) {
    this.#callback = callback;
  }

  observe(target: Element): void {
    requireNode(target, "observe", "IntersectionObserver", "Element");
    if (this.#watched.has(target)) return;
    this.#watched.add(target);
    frameGlobals.requestAnimationFrame(() => {
      if (!this.#watched.has(target)) return;
      const isIntersecting = target.isConnected && isDisplayed(target);
      this.#callback([{ target, isIntersecting, intersectionRatio: Number(isIntersecting), time: native.Now }], this);
    });
  }

  unobserve(target: Element): void {
    this.#watched.delete(target);
  }
  disconnect(): void {
    this.#watched.clear();
  }
}
