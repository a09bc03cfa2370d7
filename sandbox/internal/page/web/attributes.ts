// Views of an element's attributes: classList, dataset and style.

import { withNamedItems } from "./native";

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
      (on ? add : remove)(name);
      return on;
    },
    toString: () => names().join(" "),
    [Symbol.iterator]: () => names().values(),
  };
}

export function datasetOf(element: Attributed): object {
  return withNamedItems(
    {},
    {
      keys: () =>
        element
          .getAttributeNames()
          .filter((name) => name.startsWith("data-"))
          .map((name) => camel(name.slice("data-".length))),
      get: (key) => element.getAttribute(`data-${kebab(key)}`) ?? undefined,
      set: (key, value) => element.setAttribute(`data-${kebab(key)}`, value),
      remove: (key) => element.removeAttribute(`data-${kebab(key)}`),
    },
  );
}

export function declarationsOf(text: string): [string, string][] {
  const found = text.matchAll(/([\w-]+)\s*:((?:[^;("']|\([^)]*\)|"[^"]*"|'[^']*')*)/g);
  return Array.from(found, ([, name = "", value = ""]) => [name, value.replace(/!important\s*$/, "").trim()]);
}

export function styleOf(element: Attributed, fallback: Record<string, string> = {}): object {
  const read = (): Map<string, string> => new Map(declarationsOf(element.getAttribute("style") ?? ""));
  const textOf = (all: Map<string, string>): string =>
    Array.from(all, ([name, value]) => `${name}: ${value};`).join(" ");
  const getPropertyValue = (name: string): string => read().get(name) ?? fallback[name] ?? "";
  const setProperty = (name: string, value: unknown = ""): void => {
    const all = read().set(name, String(value));
    if (value === "" || value === null) all.delete(name);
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
