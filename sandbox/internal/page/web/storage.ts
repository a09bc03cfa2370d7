import { withNamedItems } from "./native";
import { current } from "./url";

export function createStorage(): object {
  const items = new Map<string, string>();
  const set = (key: unknown, value: unknown): void => void items.set(String(key), String(value));
  const remove = (key: unknown): void => void items.delete(String(key));
  const methods = {
    get length() { return items.size; },
    key: (index: number) => [...items.keys()][index] ?? null,
    getItem: (key: unknown) => items.get(String(key)) ?? null,
    setItem: set,
    removeItem: remove,
    clear: () => items.clear(),
  };
  return withNamedItems(methods, { keys: () => [...items.keys()], get: (key) => items.get(key), set, remove });
}

const jar = new Map<string, { pair: string; path: string; expires: number }>();

export function writeCookie(text: string): void {
  const [pair = "", ...rest] = String(text).split(";").map((part) => part.trim());
  const attributes = new Map(rest.map((part) => part.split("=")).map(([name = "", ...value]) => [name.toLowerCase(), value.join("=")]));
  const domain = attributes.get("domain")?.replace(/^\./, "").toLowerCase() ?? "";
  const { hostname, pathname } = current.url;
  // Extensions find the site's domain by trying ever longer ones, so a bare "com" must fail.
  if (domain && domain !== hostname && !(domain.includes(".") && hostname.endsWith(`.${domain}`))) return;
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
  return visible.sort((a, b) => b.path.length - a.path.length).map((cookie) => cookie.pair).join("; ");
}
