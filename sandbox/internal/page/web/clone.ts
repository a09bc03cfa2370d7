import { DOMException } from "./errors";

export function structuredClone(value: unknown): unknown {
  return cloneWith(value, new Map());
}

/** copies has the objects and arrays met so far, so that a cycle stays a cycle. */
function cloneWith(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value === "function") throw new DOMException("A function cannot be cloned.", "DataCloneError");
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);

  const clone = (item: unknown): unknown => cloneWith(item, copies);
  if (value instanceof Date) return new Date(value);
  if (value instanceof RegExp) return new RegExp(value);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (ArrayBuffer.isView(value) && "slice" in value) return (value as Uint8Array).slice();
  if (value instanceof Set) return new Set(Array.from(value, clone));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [clone(key), clone(item)]));
  if (value instanceof Error) {
    const error = Object.create(Object.getPrototypeOf(value)) as Error;
    error.message = value.message;
    return error;
  }

  const copy = (Array.isArray(value) ? [] : {}) as Record<string, unknown>;
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) copy[key] = clone(item);
  return copy;
}
