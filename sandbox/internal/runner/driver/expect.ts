import { inspect } from "../../page/web/inspect";
import type { Bag, Callable } from "../../page/web/native";
import { Pattern, diff, equal, isObject } from "./equality";
import { matchers, outcomeOf, recordOf } from "./matchers";

const count = { made: 0, check: (): void => undefined };

/** Throws if the test announced another number of assertions than it made. */
export const checkAssertionCount = (): void => count.check();

function announce(wanted: string, holds: (made: number) => boolean): void {
  const error = new Error();
  count.check = () => {
    if (!holds(count.made))
      raise(Object.assign(error, { message: `Expected ${wanted} assertions, but ${count.made} ran.` }));
  };
}

/** What a matcher has judged, as a failure shows it. */
function received(name: string, actual: unknown): string {
  if (name.startsWith("toThrow")) return isObject(actual) ? inspect(actual.threw) : String(actual);
  if (name.includes("Returned")) return inspect(recordOf(actual).results);
  return inspect(name.includes("Called") ? recordOf(actual).calls : actual);
}

function explain(name: string, negated: boolean, actual: unknown, expected: unknown[]): string {
  const title = `expect(received).${negated ? "not." : ""}${name}(${expected.length > 0 ? "expected" : ""})`;
  if (!negated && ["toBe", "toEqual", "toStrictEqual", "toMatchObject"].includes(name))
    return `${title}\n\n${diff(actual, expected[0])}`;
  const wanted = expected.length > 0 ? `expected: ${expected.map((each) => inspect(each)).join(", ")}\n` : "";
  return `${title}\n\n${wanted}received: ${received(name, actual)}`;
}

type Deliver = (name: string, judge: (actual: unknown) => void) => unknown;

function assertions(deliver: Deliver, negated = false): Bag {
  const assert =
    (name: string) =>
    (...expected: unknown[]): unknown => {
      // Made now, while the test's line is on the stack.
      const error = Object.assign(new Error(), { name: "AssertionError" });
      return deliver(name, (given) => {
        count.made++;
        const actual = name.startsWith("toThrow") ? outcomeOf(given) : given;
        if (matchers[name]?.(actual, ...expected) === negated)
          throw Object.assign(error, { message: explain(name, negated, actual, expected) });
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
    Promise.resolve(promise).then(
      () => raise(unexpected),
      (reason: unknown) => judge(name.startsWith("toThrow") ? () => raise(reason) : reason),
    );
}

export const expect = Object.assign(
  (actual: unknown): Bag =>
    Object.defineProperties(
      assertions((_, judge) => judge(actual)),
      {
        resolves: { get: () => assertions((_, judge) => Promise.resolve(actual).then(judge)) },
        rejects: { get: () => assertions(rejection(actual)) },
      },
    ),
  {
    assertions: (wanted: number) => announce(String(wanted), (made) => made === wanted),
    hasAssertions: () => announce("some", (made) => made > 0),
    anything: () => new Pattern("anything", (value) => value !== null && value !== undefined),
    any: (kind: Callable) =>
      new Pattern(
        `any ${kind.name}`,
        (value) => value !== null && value !== undefined && Object(value) instanceof kind,
      ),
    stringContaining: (text: string) =>
      new Pattern(`text with ${text}`, (value) => typeof value === "string" && value.includes(text)),
    stringMatching: (pattern: string | RegExp) =>
      new Pattern(String(pattern), (value) => typeof value === "string" && RegExp(pattern).test(value)),
    objectContaining: (part: Bag) =>
      new Pattern(
        `an object with ${inspect(part)}`,
        (value) => isObject(value) && Object.keys(part).every((key) => equal(value[key], part[key])),
      ),
    arrayContaining: (items: unknown[]) =>
      new Pattern(
        `an array with ${inspect(items)}`,
        (value) => Array.isArray(value) && items.every((item) => value.some((each) => equal(each, item))),
      ),
  },
);
