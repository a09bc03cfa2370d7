import { inspect } from "../../page/web/inspect";
import type { Bag, Callable } from "../../page/web/native";
import { Pattern, diff, equal, isObject } from "./equality";

const matchesText = (text: string, wanted: unknown): boolean => (wanted instanceof RegExp ? wanted.test(text) : text.includes(String(wanted)));

function callsOf(mock: unknown): unknown[][] {
  const calls = (mock as { mock?: { calls: unknown[][] } } | undefined)?.mock?.calls;
  if (!calls) throw new TypeError("This matcher takes a function made by pkg.fn().");
  return calls;
}

function throws(actual: unknown, wanted?: unknown): boolean {
  if (typeof actual !== "function") throw new TypeError("toThrow takes a function: write expect(() => ...).");
  try {
    actual();
    return false;
  } catch (error) {
    if (typeof wanted === "function") return error instanceof wanted;
    return wanted === undefined || matchesText(error instanceof Error ? error.message : String(error), wanted instanceof Error ? wanted.message : wanted);
  }
}

function numberOf(value: unknown): number {
  if (typeof value === "number" || typeof value === "bigint") return Number(value);
  throw new TypeError(`This matcher compares numbers, not ${inspect(value)}.`);
}

function hasProperty(actual: unknown, path: unknown, ...value: unknown[]): boolean {
  let found = actual;
  for (const key of Array.isArray(path) ? path.map(String) : String(path).split(/[.[\]]+/).filter(Boolean)) {
    if (found === null || found === undefined || !(key in Object(found))) return false;
    found = (found as Bag)[key];
  }
  return value.length === 0 || equal(found, value[0]);
}

const matchers: Record<string, (actual: unknown, ...expected: unknown[]) => boolean> = {
  toBe: Object.is,
  toEqual: (actual, expected) => equal(actual, expected),
  toStrictEqual: (actual, expected) => equal(actual, expected, "strict"),
  toMatchObject: (actual, expected) => equal(actual, expected, "subset"),
  toBeTruthy: (actual) => Boolean(actual),
  toBeFalsy: (actual) => !actual,
  toBeNull: (actual) => actual === null,
  toBeUndefined: (actual) => actual === undefined,
  toBeDefined: (actual) => actual !== undefined,
  toBeNaN: Number.isNaN,
  toBeInstanceOf: (actual, kind) => actual instanceof (kind as Callable),
  toBeGreaterThan: (actual, bound) => numberOf(actual) > numberOf(bound),
  toBeGreaterThanOrEqual: (actual, bound) => numberOf(actual) >= numberOf(bound),
  toBeLessThan: (actual, bound) => numberOf(actual) < numberOf(bound),
  toBeLessThanOrEqual: (actual, bound) => numberOf(actual) <= numberOf(bound),
  toBeCloseTo: (actual, expected, digits = 2) => Math.abs(numberOf(actual) - numberOf(expected)) < 10 ** -Number(digits) / 2,
  toHaveLength: (actual, length) => (actual as Bag | undefined)?.length === length,
  toMatch: (actual, wanted) => typeof actual === "string" && matchesText(actual, wanted),
  toContain: (actual, item) => (typeof actual === "string" ? actual.includes(String(item)) : [...(actual as unknown[])].includes(item)),
  toContainEqual: (actual, item) => [...(actual as unknown[])].some((each) => equal(each, item)),
  toHaveProperty: hasProperty,
  toThrow: throws,
  toHaveBeenCalled: (mock) => callsOf(mock).length > 0,
  toHaveBeenCalledTimes: (mock, times) => callsOf(mock).length === times,
  toHaveBeenCalledWith: (mock, ...args) => callsOf(mock).some((call) => equal(call, args)),
  toHaveBeenLastCalledWith: (mock, ...args) => equal(callsOf(mock).slice(-1)[0], args),
};

function explain(name: string, negated: boolean, actual: unknown, expected: unknown[]): string {
  const title = `expect(received).${negated ? "not." : ""}${name}(${expected.length > 0 ? "expected" : ""})`;
  if (!negated && ["toBe", "toEqual", "toStrictEqual", "toMatchObject"].includes(name)) return `${title}\n\n${diff(actual, expected[0])}`;
  const wanted = expected.length > 0 ? `expected: ${expected.map((each) => inspect(each)).join(", ")}\n` : "";
  return `${title}\n\n${wanted}received: ${inspect(name.includes("Called") ? callsOf(actual) : actual)}`;
}

type Deliver = (name: string, judge: (actual: unknown) => void) => unknown;

function assertions(deliver: Deliver, negated = false): Bag {
  const assert = (name: string) => (...expected: unknown[]): unknown => {
    // Made now, while the test's line is on the stack.
    const error = Object.assign(new Error(), { name: "AssertionError" });
    return deliver(name, (actual) => {
      if (matchers[name]?.(actual, ...expected) === negated) throw Object.assign(error, { message: explain(name, negated, actual, expected) });
    });
  };
  const all: Bag = Object.fromEntries(Object.keys(matchers).map((name) => [name, assert(name)]));
  return negated ? all : Object.defineProperty(all, "not", { get: () => assertions(deliver, true) });
}

function raise(error: unknown): never {
  throw error;
}

function rejection(promise: unknown): Deliver {
  const unexpected = new Error("The promise was expected to reject, but it resolved.");
  return (name, judge) =>
    Promise.resolve(promise).then(() => raise(unexpected), (reason: unknown) => judge(name === "toThrow" ? () => raise(reason) : reason));
}

export const expect = Object.assign(
  (actual: unknown): Bag =>
    Object.defineProperties(assertions((_, judge) => judge(actual)), {
      resolves: { get: () => assertions((_, judge) => Promise.resolve(actual).then(judge)) },
      rejects: { get: () => assertions(rejection(actual)) },
    }),
  {
    anything: () => new Pattern("anything", (value) => value !== null && value !== undefined),
    any: (kind: Callable) => new Pattern(`any ${kind.name}`, (value) => value !== null && value !== undefined && Object(value) instanceof kind),
    stringContaining: (text: string) => new Pattern(`text with ${text}`, (value) => typeof value === "string" && value.includes(text)),
    stringMatching: (pattern: string | RegExp) => new Pattern(String(pattern), (value) => typeof value === "string" && RegExp(pattern).test(value)),
    objectContaining: (part: Bag) =>
      new Pattern(`an object with ${inspect(part)}`, (value) => isObject(value) && Object.keys(part).every((key) => equal(value[key], part[key]))),
    arrayContaining: (items: unknown[]) =>
      new Pattern(`an array with ${inspect(items)}`, (value) => Array.isArray(value) && items.every((item) => value.some((each) => equal(each, item)))),
  },
);
