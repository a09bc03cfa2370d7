// Views of an element's attributes: classList, dataset and style.

import { withNamedItems } from "./named-items";

interface Attributed {
  getAttribute(name: string): string | null;
  getAttributeNames(): string[];
  setAttribute(name: string, value: unknown): void;
  removeAttribute(name: string): void;
}

export const kebab = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
const camel = (name: string): string => name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

export function classListOf(element: Attributed): object {
  const names = (): string[] => [...new Set((element.getAttribute("class") ?? "").split(/\s+/).filter(Boolean))];
  const write = (list: string[]): void => element.setAttribute("class", [...new Set(list)].join(" "));
  const add = (...added: string[]): void => write([...names(), ...added]);
  const remove = (...removed: string[]): void => write(names().filter((name) => !removed.includes(name)));
  return {
    // The names by index.
    ...names(),
    add,
    remove,
    get length() {
      return names().length;
    },
    get value() {
      return names().join(" ");
    },
    contains: (name: string) => names().includes(name),
    item: (index: number) => names()[index] ?? null,
    forEach: (callback: (name: string) => void) => names().forEach(callback),
    replace: (old: string, name: string) => write(names().map((each) => (each === old ? name : each))),
    toggle(name: string, on = !names().includes(name)) {
      if (on) add(name);
      else remove(name);
      return on;
    },
    toString: () => names().join(" "),
    [Symbol.iterator]: () => names().values(),
  };
}

export function datasetOf(element: Attributed): object {
  const prefix = "data-";
  const attributeOf = (key: string): string => prefix + kebab(key);
  const keys = (): string[] => {
    const names = element.getAttributeNames().filter((name) => name.startsWith(prefix));
    return names.map((name) => camel(name.slice(prefix.length)));
  };
  return withNamedItems(
    {},
    {
      keys,
      get: (key) => element.getAttribute(attributeOf(key)) ?? undefined,
      set: (key, value) => element.setAttribute(attributeOf(key), value),
      remove: (key) => element.removeAttribute(attributeOf(key)),
    },
  );
}

/** Splits CSS declarations into names and values. A semicolon in brackets or quotes belongs to its value. */
export function declarationsOf(text: string): [string, string][] {
  const declaration = /([\w-]+)\s*:((?:[^;("']|\([^)]*\)|"[^"]*"|'[^']*')*)/g;
  return Array.from(text.matchAll(declaration), ([, name = "", value = ""]) => {
    return [name, value.replace(/!important\s*$/, "").trim()];
  });
}

/** The fallback has the values of the properties that the style attribute does not set. */
export function styleOf(element: Attributed, fallback: Record<string, string> = {}): object {
  const read = (): Map<string, string> => new Map(declarationsOf(element.getAttribute("style") ?? ""));
  const textOf = (all: Map<string, string>): string =>
    Array.from(all, ([name, value]) => `${name}: ${value};`).join(" ");
  const getPropertyValue = (name: string): string => read().get(name) ?? fallback[name] ?? "";
  const setProperty = (name: string, value: unknown = ""): void => {
    const all = read();
    if (value === "" || value === null) all.delete(name);
    else all.set(name, String(value));
    element.setAttribute("style", textOf(all));
  };
  const methods = {
    getPropertyValue,
    setProperty,
    removeProperty: (name: string) => setProperty(name),
    get cssText() {
      return textOf(read());
    },
    set cssText(text: string) {
      element.setAttribute("style", text);
    },
  };
  return withNamedItems(methods, {
    keys: () => Array.from(read().keys(), camel),
    get: (key) => getPropertyValue(kebab(key)),
    set: (key, value) => setProperty(kebab(key), value),
    remove: (key) => setProperty(kebab(key)),
  });
}
