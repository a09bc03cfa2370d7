// document.cookie. The page never leaves its host, so every stored cookie is for that host.

import { native } from "./native";
import { current } from "./url";

interface Cookie {
  /** The name, "=" and the value. */
  pair: string;
  path: string;
  expires: number;
}

/** By name, domain and path. */
const jar = new Map<string, Cookie>();

function parseAttributes(parts: string[]): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const part of parts) {
    const [name = "", ...value] = part.split("=");
    attributes.set(name.trim().toLowerCase(), value.join("=").trim());
  }
  return attributes;
}

function expiryOf(attributes: Map<string, string>): number {
  const maxAge = attributes.get("max-age");
  const expires = maxAge ? Date.now() + Number(maxAge) * 1000 : Date.parse(attributes.get("expires") ?? "");
  return Number.isNaN(expires) ? Infinity : expires;
}

export function writeCookie(text: string): void {
  const [first = "", ...rest] = String(text).split(";");
  const pair = first.trim();
  const attributes = parseAttributes(rest);
  const { hostname, pathname } = current.url;

  const domain = attributes.get("domain")?.replace(/^\./, "").toLowerCase() ?? "";
  if (domain && !native.AcceptsCookieDomain(hostname, domain)) return;
  if (attributes.has("httponly")) return;

  const folder = pathname.slice(0, pathname.lastIndexOf("/")) || "/";
  const path = attributes.get("path") || folder;
  const key = [pair.split("=")[0], domain, path].join(";");
  const expires = expiryOf(attributes);
  if (expires <= Date.now()) jar.delete(key);
  else jar.set(key, { pair, path, expires });
}

function isVisible(cookie: Cookie): boolean {
  const folder = cookie.path.endsWith("/") ? cookie.path : `${cookie.path}/`;
  return cookie.expires > Date.now() && `${current.url.pathname}/`.startsWith(folder);
}

export function readCookies(): string {
  const visible = [...jar.values()].filter(isVisible);
  visible.sort((a, b) => b.path.length - a.path.length);
  return visible.map((cookie) => cookie.pair).join("; ");
}
