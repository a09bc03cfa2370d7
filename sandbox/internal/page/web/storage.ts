import { withNamedItems } from "./native";
import { current } from "./url";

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
  const [items, storage] = [new Map<string, string>(), new Storage()];
  const view = withNamedItems(storage, {
    keys: () => [...items.keys()],
    get: (key) => items.get(key),
    set: (key, value) => items.set(key, String(value)),
    remove: (key) => items.delete(key),
  });
  contents.set(storage, items).set(view, items);
  return view;
}

const jar = new Map<string, { pair: string; path: string; expires: number }>();

export function writeCookie(text: string): void {
  const [pair = "", ...rest] = String(text)
    .split(";")
    .map((part) => part.trim());
  const attributes = new Map(
    rest.map((part) => part.split("=")).map(([name = "", ...value]) => [name.toLowerCase(), value.join("=")]),
  );
  const domain = attributes.get("domain")?.replace(/^\./, "").toLowerCase() ?? "";
  const { hostname, pathname } = current.url;
  // Extensions find the site's domain by trying ever longer ones, so a bare "com" must fail.
  if (domain && domain !== hostname && !(domain.includes(".") && hostname.endsWith(`.${domain}`))) return;
  if (attributes.has("httponly")) return;
  const path = attributes.get("path") || pathname.slice(0, pathname.lastIndexOf("/")) || "/";
  const maxAge = attributes.get("max-age");
  const expires = maxAge ? Date.now() + Number(maxAge) * 1000 : Date.parse(attributes.get("expires") ?? "");
  const key = [pair.split("=")[0], domain, path].join(";");
  if (expires <= Date.now()) jar.delete(key);
  else jar.set(key, { pair, path, expires: Number.isNaN(expires) ? Infinity : expires });
}

export function readCookies(): string {
  const covers = (path: string): boolean => `${current.url.pathname}/`.startsWith(path.replace(/\/?$/, "/"));
  const visible = [...jar.values()].filter((cookie) => cookie.expires > Date.now() && covers(cookie.path));
  return visible
    .sort((a, b) => b.path.length - a.path.length)
    .map((cookie) => cookie.pair)
    .join("; ");
}
