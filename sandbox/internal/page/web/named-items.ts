interface Items {
  keys(): string[];
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  remove(key: string): void;
}

/** Shows a map of strings as further members of an object, as dataset, style and storage do. */
export function withNamedItems<T extends object>(target: T, items: Items): T {
  const isItem = (key: string | symbol): key is string => typeof key === "string" && !(key in target);
  return new Proxy(target, {
    get: (_, key) => (isItem(key) ? items.get(key) : Reflect.get(target, key)),
    set(_, key, value) {
      if (!isItem(key)) return Reflect.set(target, key, value);
      items.set(key, value);
      return true;
    },
    deleteProperty(_, key) {
      items.remove(String(key));
      return true;
    },
    has: (_, key) => !isItem(key) || items.keys().includes(key),
    ownKeys: () => items.keys(),
    getOwnPropertyDescriptor(_, key) {
      if (!items.keys().includes(String(key))) return undefined;
      return { value: items.get(String(key)), enumerable: true, configurable: true, writable: true };
    },
  });
}
