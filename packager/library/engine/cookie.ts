import type { Bag } from "./container";

const millisecondsPerDay = 24 * 60 * 60 * 1000;

function encodeExcept(text: string, kept: string): string {
  return Array.from(text, (character) => (kept.includes(character) ? character : encodeURIComponent(character))).join(
    "",
  );
}

function decode(text: string): string {
  return text.replace(/(?:%[0-9A-Z]{2})+/g, decodeURIComponent);
}

function get(name?: string): string | Record<string, string> | undefined {
  const all: Record<string, string> = {};
  for (const pair of document.cookie ? document.cookie.split("; ") : []) {
    const [key = "", ...rest] = pair.split("=");
    const written = rest.join("=");
    try {
      const value = decode(written.startsWith('"') ? written.slice(1, -1) : written);
      if (decode(key) === name) return value;
      all[decode(key)] = value;
    } catch {
      // Another script's malformed cookie must not hide the rest.
    }
  }
  return name ? undefined : all;
}

function set(name: string, value: unknown, attributes?: Bag): string {
  const all: Bag = { path: "/", ...attributes };
  if (typeof all.expires === "number") all.expires = new Date(Date.now() + all.expires * millisecondsPerDay);
  if (all.expires) all.expires = (all.expires as Date).toUTCString();
  const text = typeof value === "object" && value ? JSON.stringify(value) : String(value);
  const key = encodeExcept(String(name), "#$&+^`|").replace(/\(/g, "%28").replace(/\)/g, "%29");
  let cookie = `${key}=${encodeExcept(text, "#$&+:<>=/?@[]^`{}|")}`;
  for (const [attribute, setting] of Object.entries(all)) {
    if (setting) cookie += setting === true ? `; ${attribute}` : `; ${attribute}=${String(setting).split(";")[0]}`;
  }
  document.cookie = cookie;
  return cookie;
}

function remove(name: string, attributes?: Bag): void {
  set(name, "", { ...attributes, expires: -1 });
}

export const cookie = { get, set, remove };
