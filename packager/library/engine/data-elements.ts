import { type DataElement, isNothing } from "./container";
import { readStored, writeStored } from "./storage";

const areas = { session: "sessionStorage", visitor: "localStorage" } as const;
const pageviewValues = new Map<string, unknown>();

export const cleanText = (text: string): string => text.replace(/\s+/g, " ").trim();

/** Stores a value for the element's storage duration, or returns the stored one in place of a missing value. */
export function applyStorage(name: string, duration: string | undefined, value: unknown): unknown {
  if (duration === "pageview") {
    if (!isNothing(value)) pageviewValues.set(name, value);
    return pageviewValues.has(name) ? pageviewValues.get(name) : null;
  }
  if (duration !== "session" && duration !== "visitor") return value;
  const key = `dataElements.${name}`;
  if (!isNothing(value)) {
    writeStored(areas[duration], key, () => JSON.stringify(value));
    return value;
  }
  return JSON.parse(readStored(areas[duration], key) ?? "null");
}

/** Applies the default value and the text options. */
export function applyOptions(element: DataElement, value: unknown): unknown {
  const result = isNothing(value) && !isNothing(element.defaultValue) ? element.defaultValue : value;
  if (typeof result !== "string") return result;
  const text = element.cleanText ? cleanText(result) : result;
  return element.forceLowerCase ? text.toLowerCase() : text;
}
