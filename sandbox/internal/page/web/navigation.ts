import { schedule } from "./clock";
import { structuredClone } from "./encoding";
import { fire } from "./events";
import { DOMException, scope } from "./native";
import { send } from "./network";
import { URL, current, urlParts } from "./url";

const entries: { href: string; state: unknown }[] = [];
let position = 0;

function record(address: unknown, state: unknown, replace: boolean): void {
  entries[0] ??= { href: current.url.href, state: null };
  const next = new URL(address ?? current.url.href, current.url.href);
  if (next.origin !== current.url.origin) throw new DOMException(`${next.href} has another origin.`, "SecurityError");
  current.url = next;
  if (!replace) entries.length = ++position;
  entries[position] = { href: current.url.href, state: structuredClone(state) };
}

function announceHash(old: URL): void {
  const detail = { oldURL: old.href, newURL: current.url.href };
  if (old.hash !== current.url.hash) schedule(0, () => fire(scope, "hashchange", detail));
}

/** Follows a change of fragment. Leaving the page is only recorded. */
function navigate(address: unknown, replace = false): void {
  const [old, next] = [current.url, new URL(address, current.url.href)];
  if (!next.hash || next.href.split("#")[0] !== old.href.split("#")[0]) return send("navigation", next.href, {});
  record(next.href, null, replace || next.href === old.href);
  announceHash(old);
}

function go(steps = 0): void {
  schedule(0, () => {
    const [old, entry] = [current.url, entries[position + steps]];
    if (!entry || steps === 0) return;
    position += steps;
    current.url = new URL(entry.href);
    fire(scope, "popstate", { state: entry.state });
    announceHash(old);
  });
}

export const history = {
  get length() {
    return Math.max(1, entries.length);
  },
  get state() {
    return entries[position]?.state ?? null;
  },
  pushState: (state: unknown, _title: unknown, address?: unknown) => record(address, state, false),
  replaceState: (state: unknown, _title: unknown, address?: unknown) => record(address, state, true),
  back: () => go(-1),
  forward: () => go(1),
  go,
};

export const location = {
  assign: (address: unknown) => navigate(address),
  replace: (address: unknown) => navigate(address, true),
  reload: () => send("navigation", current.url.href, {}),
  toString: () => current.url.href,
};

for (const part of urlParts) {
  Object.defineProperty(location, part, {
    enumerable: true,
    get: () => current.url[part],
    set(value: string) {
      navigate(part === "href" ? value : Object.assign(new URL(current.url), { [part]: value }));
    },
  });
}
