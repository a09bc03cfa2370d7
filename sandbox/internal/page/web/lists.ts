// NodeList and HTMLCollection: views of the tree that are indexed like arrays.

import { revision } from "./mutations";
import type { Bag } from "./native";

export class NodeList<T> {
  declare readonly length: number;
  declare forEach: (callback: (item: T, index: number) => void) => void;
  declare [Symbol.iterator]: () => Iterator<T>;
  [index: number]: T;

  get [Symbol.toStringTag](): string {
    return this instanceof HTMLCollection ? "HTMLCollection" : "NodeList";
  }

  item(index: number): T | null {
    return this[index] ?? null;
  }
}

for (const name of ["forEach", "keys", "values", "entries", Symbol.iterator] as const) {
  Object.defineProperty(NodeList.prototype, name, { value: Array.prototype[name], writable: true, configurable: true });
}

export class HTMLCollection<T> extends NodeList<T> {
  namedItem(name: string): T | null {
    if (name === "") return null;
    return Array.from(this).find((item) => (item as Bag).id === name || (item as Bag).name === name) ?? null;
  }
}

export function fixedList<T>(items: T[]): NodeList<T> {
  const list = Object.assign(new NodeList<T>(), items);
  return Object.defineProperty(list, "length", { value: items.length });
}

const isIndex = (key: string | symbol): boolean => typeof key === "string" && String(Number(key) >>> 0) === key;

/** A list that follows the tree. It reads again only after a change, so a loop over it stays linear. */
export function liveList<T>(read: () => T[], list: NodeList<T> = new HTMLCollection<T>()): NodeList<T> {
  let items: T[] = [];
  let readAt = -1;
  const currentItems = (): T[] => {
    if (readAt !== revision()) {
      items = read();
      readAt = revision();
    }
    return items;
  };
  return new Proxy(list, {
    get(target, key, view: HTMLCollection<T>) {
      if (key === "length" || isIndex(key)) return Reflect.get(currentItems(), key);
      if (key in target || typeof key === "symbol") return Reflect.get(target, key);
      return target instanceof HTMLCollection ? (view.namedItem(key) ?? undefined) : undefined;
    },
    has(target, key) {
      if (key === "length" || isIndex(key)) return key in currentItems();
      return key in target;
    },
    ownKeys: () => Object.keys(currentItems()),
    getOwnPropertyDescriptor: (_, key) =>
      isIndex(key) ? Object.getOwnPropertyDescriptor(currentItems(), key) : undefined,
  });
}
