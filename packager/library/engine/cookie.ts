import type { Bag } from "./container";

const millisecondsPerDay = 24 * 60 * 60 * 1000;

/** Characters that a cookie may hold as they are, though encodeURIComponent would escape them. */
const allowedInName = "#$&+^`|";
const allowedInValue = "#$&+:<>=/?@[]^`{}|";

function encodeExcept(text: string, allowed: string): string {
  const encode = (character: string): string =>
    allowed.includes(character) ? character : encodeURIComponent(character);
  return Array.from(text, encode).join("");
}

function decode(text: string): string {
  return text.replace(/(?:%[0-9A-Z]{2})+/g, decodeURIComponent);
}

/** Returns one cookie's value or, without a name, all of them. */
function get(name?: string): string | Record<string, string> | undefined {
  const all: Record<string, string> = {};
  const pairs = document.cookie ? document.cookie.split("; ") : [];
  for (const pair of pairs) {
    const [key = "", ...rest] = pair.split("=");
    const written = rest.join("=");
    const unquoted = written.startsWith('"') ? written.slice(1, -1) : written;
    try {
      const value = decode(unquoted);
      if (decode(key) === name) return value;
      all[decode(key)] = value;
    } catch {
      // Another script's malformed cookie must not hide the rest.
    }
  }
  return name ? undefined : all;
}

function formatAttributes(given?: Bag): string {
  const attributes: Bag = { path: "/", ...given };
  if (typeof attributes.expires === "number") {
    attributes.expires = new Date(Date.now() + attributes.expires * millisecondsPerDay);
  }
  if (attributes.expires) attributes.expires = (attributes.expires as Date).toUTCString();
  let text = "";
  for (const [name, value] of Object.entries(attributes)) {
    if (value === true) text += `; ${name}`;
    else if (value) text += `; ${name}=${String(value).split(";")[0]}`;
  }
  return text;
}

function set(name: string, value: unknown, attributes?: Bag): string {
  const key = encodeExcept(String(name), allowedInName).replace(/\(/g, "%28").replace(/\)/g, "%29");
  const text = typeof value === "object" && value ? JSON.stringify(value) : String(value);
  const cookie = `${key}=${encodeExcept(text, allowedInValue)}${formatAttributes(attributes)}`;
  document.cookie = cookie;
  return cookie;
}

function remove(name: string, attributes?: Bag): void {
  set(name, "", { ...attributes, expires: -1 });
}

export const cookie = { get, set, remove };
