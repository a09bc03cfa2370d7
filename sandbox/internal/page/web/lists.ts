// NodeList and HTMLCollection: views of the tree that are indexed like arrays.

import { type Bag } from "./native";
import { revision } from "./mutations";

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
    return (
      Array.from(this).find((item) => name !== "" && [(item as Bag).id, (item as Bag).name].includes(name)) ?? null
    );
  }
}

export function fixedList<T>(items: T[]): NodeList<T> {
  return Object.defineProperty(Object.assign(new NodeList<T>(), items), "length", { value: items.length });
}

const isIndex = (key: string | symbol): boolean => typeof key === "string" && String(Number(key) >>> 0) === key;

/** A list that follows the tree. It reads again only after a change, so a loop over it stays linear. */
export function liveList<T>(read: () => T[], list: NodeList<T> = new HTMLCollection<T>()): NodeList<T> {
  let [items, readAt] = [[] as T[], -1];
  const now = (): T[] => {
    if (readAt !== revision()) [items, readAt] = [read(), revision()];
    return items;
  };
  return new Proxy(list, {
    get(target, key, view: HTMLCollection<T>) {
      if (key === "length" || isIndex(key)) return Reflect.get(now(), key);
      if (key in target || typeof key === "symbol") return Reflect.get(target, key);
      return target instanceof HTMLCollection ? (view.namedItem(key) ?? undefined) : undefined;
    },
    has: (target, key) => key === "length" || key in (isIndex(key) ? now() : target),
    ownKeys: () => Object.keys(now()),
    getOwnPropertyDescriptor: (_, key) => (isIndex(key) ? Object.getOwnPropertyDescriptor(now(), key) : undefined),
  });
}
