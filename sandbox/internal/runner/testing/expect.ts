// The "expect" global.

import { inspect } from "../../page/web/inspect";
import type { Bag, Callable } from "../../page/web/native";
import { AsymmetricMatcher, diff, equal, isObject } from "./equality";
import { matchers, outcomeOf, recordOf } from "./matchers";

/** What expect.assertions or expect.hasAssertions has announced. The error has the place of that call. */
interface Announcement {
  wanted: string;
  accepts(count: number): boolean;
  error: Error;
}

/** Hands a matcher the value to judge: at once, or when a promise has settled. */
type Deliver = (matcher: string, judge: (actual: unknown) => void) => unknown;

const matchersWithDiff = ["toBe", "toEqual", "toStrictEqual", "toMatchObject"];

let assertionCount = 0;
let announcement: Announcement | undefined;

/** Throws if the test announced another number of assertions than it made. */
export function checkAssertionCount(): void {
  if (!announcement || announcement.accepts(assertionCount)) return;
  announcement.error.message = `Expected ${announcement.wanted} assertions, but ${assertionCount} ran.`;
  throw announcement.error;
}

function isToThrow(matcher: string): boolean {
  return matcher.startsWith("toThrow");
}

/** What a matcher has judged, as a failure shows it. */
function describeReceived(matcher: string, actual: unknown): string {
  if (isToThrow(matcher)) return isObject(actual) ? inspect(actual.threw) : String(actual);
  if (matcher.includes("Returned")) return inspect(recordOf(actual).results);
  if (matcher.includes("Called")) return inspect(recordOf(actual).calls);
  return inspect(actual);
}

function explain(matcher: string, isNegated: boolean, actual: unknown, expected: unknown[]): string {
  const hasExpected = expected.length > 0;
  const lines = [`expect(received).${isNegated ? "not." : ""}${matcher}(${hasExpected ? "expected" : ""})`, ""];
  if (!isNegated && matchersWithDiff.includes(matcher)) {
    lines.push(diff(actual, expected[0]));
  } else {
    if (hasExpected) lines.push(`expected: ${expected.map((each) => inspect(each)).join(", ")}`);
    lines.push(`received: ${describeReceived(matcher, actual)}`);
  }
  return lines.join("\n");
}

function createAssertion(matcher: string, deliver: Deliver, isNegated: boolean): Callable {
  return (...expected) => {
    // The error is made now, while the test's line is on the stack.
    const error = new Error();
    error.name = "AssertionError";
    return deliver(matcher, (given) => {
      assertionCount++;
      const actual = isToThrow(matcher) ? outcomeOf(given) : given;
      if (matchers[matcher]?.(actual, ...expected) === isNegated) {
        error.message = explain(matcher, isNegated, actual, expected);
        throw error;
      }
    });
  };
}

function createAssertions(deliver: Deliver, isNegated = false): Bag {
  const assertions: Bag = {};
  for (const matcher of Object.keys(matchers)) assertions[matcher] = createAssertion(matcher, deliver, isNegated);
  if (!isNegated) Object.defineProperty(assertions, "not", { get: () => createAssertions(deliver, true) });
  return assertions;
}

function deliverRejection(promise: unknown): Deliver {
  const unexpected = new Error("The promise was expected to reject, but it resolved.");
  return async (matcher, judge) => {
    try {
      await promise;
    } catch (reason) {
      const rethrow = (): never => {
        throw reason;
      };
      judge(isToThrow(matcher) ? rethrow : reason);
      return;
    }
    throw unexpected;
  };
}

function expectValue(actual: unknown): Bag {
  const assertions = createAssertions((_, judge) => judge(actual));
  return Object.defineProperties(assertions, {
    resolves: { get: () => createAssertions((_, judge) => Promise.resolve(actual).then(judge)) },
    rejects: { get: () => createAssertions(deliverRejection(actual)) },
  });
}

function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined;
}

export const expect = Object.assign(expectValue, {
  assertions(wanted: number): void {
    announcement = { wanted: String(wanted), accepts: (count) => count === wanted, error: new Error() };
  },

  hasAssertions(): void {
    announcement = { wanted: "some", accepts: (count) => count > 0, error: new Error() };
  },

  anything() {
    return new AsymmetricMatcher("anything", isPresent);
  },

  any(kind: Callable) {
    return new AsymmetricMatcher(`any ${kind.name}`, (value) => isPresent(value) && Object(value) instanceof kind);
  },

  stringContaining(text: string) {
    return new AsymmetricMatcher(`text with ${text}`, (value) => typeof value === "string" && value.includes(text));
  },

  stringMatching(pattern: string | RegExp) {
    return new AsymmetricMatcher(String(pattern), (value) => typeof value === "string" && RegExp(pattern).test(value));
  },

  objectContaining(part: Bag) {
    return new AsymmetricMatcher(
      `an object with ${inspect(part)}`,
      (value) => isObject(value) && Object.keys(part).every((key) => equal(value[key], part[key])),
    );
  },

  arrayContaining(items: unknown[]) {
    return new AsymmetricMatcher(
      `an array with ${inspect(items)}`,
      (value) => Array.isArray(value) && items.every((item) => value.some((each) => equal(each, item))),
    );
  },
});
