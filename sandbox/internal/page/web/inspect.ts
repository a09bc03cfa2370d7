import type { Bag } from "./native";

const maxDepth = 6;

/** The key of a text that an object is shown as. */
export const shownAs = Symbol("shownAs");

/** Writes a value for a person, on one line unless an indent is given. */
export function inspect(value: unknown, indent?: string, above: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return `[Function ${value.name || "anonymous"}]`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (shownAs in value) return String(value[shownAs]);
  if (value instanceof Date) return value.toJSON();
  const { nodeName, id } = value as Bag;
  if (value === globalThis) return "[window]";
  if (typeof nodeName === "string") return `<${nodeName.toLowerCase()}${id ? `#${String(id)}` : ""}>`;
  if (above.includes(value)) return "[Circular]";
  if (above.length >= maxDepth) return "…";
  const inner = indent === undefined ? undefined : `${indent}  `;
  const show = (item: unknown): string => inspect(item, inner, [...above, value]);
  const isList = Array.isArray(value) || value instanceof Set || value instanceof Map;
  const items = isList
    ? Array.from(value as Iterable<unknown>, show)
    : Object.entries(value).map(([key, item]) => `${key}: ${show(item)}`);
  const [open, close] = isList ? "[]" : "{}";
  if (inner === undefined || items.length === 0) return `${open}${items.join(", ")}${close}`;
  return `${open}\n${items.map((item) => `${inner}${item},\n`).join("")}${indent}${close}`;
}

/** Joins a console call's arguments, filling in %s and its kin. */
export function formatLog(args: unknown[]): string {
  const show = (value: unknown): string => (typeof value === "string" ? value : inspect(value));
  const [first, ...rest] = args;
  const fill = (slot: string): string =>
    rest.length === 0 ? slot : slot === "%c" ? (rest.shift(), "") : show(rest.shift());
  const head = typeof first === "string" ? first.replace(/%[sdifoOc]/g, fill) : show(first);
  return args.length === 0 ? "" : [head, ...rest.map(show)].join(" ");
}
