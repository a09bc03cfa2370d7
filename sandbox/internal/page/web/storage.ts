import { withNamedItems } from "./named-items";

const contents = new WeakMap<Storage, Map<string, string>>();
const itemsOf = (storage: Storage): Map<string, string> => contents.get(storage) as Map<string, string>;

export class Storage {
  get length(): number {
    return itemsOf(this).size;
  }

  key(index: number): string | null {
    return [...itemsOf(this).keys()][index] ?? null;
  }
  getItem(key: unknown): string | null {
    return itemsOf(this).get(String(key)) ?? null;
  }
  setItem(key: unknown, value: unknown): void {
    itemsOf(this).set(String(key), String(value));
  }
  removeItem(key: unknown): void {
    itemsOf(this).delete(String(key));
  }
  clear(): void {
    itemsOf(this).clear();
  }
}

export function createStorage(): Storage {
  const items = new Map<string, string>();
  const storage = new Storage();
  const view = withNamedItems(storage, {
    keys: () => [...items.keys()],
    get: (key) => items.get(key),
    set: (key, value) => items.set(key, String(value)),
    remove: (key) => items.delete(key),
  });
  // A method is called on the view, and a getter on the storage behind it.
  contents.set(view, items);
  contents.set(storage, items);
  return view;
}
