import type { Bag } from "./container";

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

function warnOfLostHeaders(headers: unknown): void {
  if (!isIterable(headers)) return;
  const names = Array.from(headers, (pair) => String((pair as unknown[])[0]));
  if (names.length === 0) return;
  const given = Array.isArray(headers) ? "a list" : "a Headers object or a Map";
  console.warn(
    `utils.fetch did not send the headers ${names.join(", ")}: Adobe's edge engine copies init.headers ` +
      `as a plain object, which loses those of ${given}. Pass Object.fromEntries(headers) instead.`,
  );
}

/** utils.fetch. Like Adobe's, it merges the headers by spreading them, and writes them back into init. */
export function edgeFetch(resource: RequestInfo | URL, init: RequestInit = {}): Promise<Response> {
  const ofRequest = resource instanceof Request ? Object.fromEntries(resource.headers) : {};
  warnOfLostHeaders(init.headers);
  init.headers = { ...ofRequest, ...(init.headers as Bag) } as Record<string, string>;
  return fetch(resource, init);
}
