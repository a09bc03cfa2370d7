// How matchers compare values, and show where they differ.

import { inspect, shownAs } from "../../page/web/inspect";
import type { Bag } from "../../page/web/native";

/** Stands for any value that it accepts, as expect.any(Number) does. */
export class AsymmetricMatcher {
  readonly [shownAs]: string;

  constructor(
    description: string,
    readonly accepts: (value: unknown) => boolean,
  ) {
    this[shownAs] = `<${description}>`;
  }
}

/** Loose equality ignores undefined members; a subset ignores what the expected value does not name. */
type Mode = "loose" | "strict" | "subset";

export function isObject(value: unknown): value is Bag {
  return typeof value === "object" && value !== null;
}

export function equal(actual: unknown, expected: unknown, mode: Mode = "loose"): boolean {
  if (expected instanceof AsymmetricMatcher) return expected.accepts(actual);
  if (Object.is(actual, expected)) return true;
  if (!isObject(actual) || !isObject(expected)) return false;
  if (Array.isArray(actual) !== Array.isArray(expected)) return false;
  // A DOM node equals only itself.
  if ("nodeName" in actual && mode !== "subset") return false;
  if ([Date, RegExp, Error].some((kind) => expected instanceof kind)) return inspect(actual) === inspect(expected);
  if (expected instanceof Map || expected instanceof Set) {
    return Symbol.iterator in actual && equalInAnyOrder([...(actual as Iterable<unknown>)], [...expected], mode);
  }
  if (Array.isArray(actual) && actual.length !== expected.length) return false;
  if (mode === "strict" && Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)) return false;
  return equalMembers(actual, expected, mode);
}

function equalMembers(actual: Bag, expected: Bag, mode: Mode): boolean {
  const keys = mode === "subset" ? Object.keys(expected) : Object.keys({ ...actual, ...expected });
  for (const key of keys) {
    const isInBoth = key in actual && key in expected;
    if (mode === "strict" && !isInBoth) return false;
    if (!equal(actual[key], expected[key], mode)) return false;
  }
  return true;
}

function equalInAnyOrder(actual: unknown[], expected: unknown[], mode: Mode): boolean {
  const unmatched = [...actual];
  for (const wanted of expected) {
    const index = unmatched.findIndex((item) => equal(item, wanted, mode));
    if (index < 0) return false;
    unmatched.splice(index, 1);
  }
  return unmatched.length === 0;
}

/** Shows two values line by line, and marks the lines in which they differ. */
export function diff(actual: unknown, expected: unknown): string {
  const got = inspect(actual, "").split("\n");
  const wanted = inspect(expected, "").split("\n");
  const lines = ["- expected", "+ received", ""];
  while (got.length > 0 || wanted.length > 0) {
    const [nextGot = ""] = got;
    const [nextWanted] = wanted;
    if (got.length > 0 && nextGot === nextWanted) {
      lines.push(`  ${nextGot}`);
      got.shift();
      wanted.shift();
    } else if (nextWanted !== undefined && (!got.includes(nextWanted) || wanted.includes(nextGot))) {
      lines.push(`- ${nextWanted}`);
      wanted.shift();
    } else {
      lines.push(`+ ${nextGot}`);
      got.shift();
    }
  }
  return lines.join("\n");
}
