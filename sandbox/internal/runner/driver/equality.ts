import { inspect, shownAs } from "../../page/web/inspect";
import type { Bag } from "../../page/web/native";

/** A stand-in for a value, such as expect.any(Number). */
export class Pattern {
  readonly [shownAs]: string;

  constructor(
    description: string,
    readonly accepts: (value: unknown) => boolean,
  ) {
    this[shownAs] = `<${description}>`;
  }
}

export const isObject = (value: unknown): value is Bag => typeof value === "object" && value !== null;

type Mode = "loose" | "strict" | "subset";

/** Loose equality ignores undefined members; a subset ignores what expected does not name. */
export function equal(actual: unknown, expected: unknown, mode: Mode = "loose"): boolean {
  if (expected instanceof Pattern) return expected.accepts(actual);
  if (Object.is(actual, expected)) return true;
  if (!isObject(actual) || !isObject(expected) || Array.isArray(actual) !== Array.isArray(expected)) return false;
  if ("nodeName" in actual && mode !== "subset") return false;
  if ([Date, RegExp, Error].some((kind) => expected instanceof kind)) return inspect(actual) === inspect(expected);
  if (expected instanceof Map || expected instanceof Set)
    return Symbol.iterator in actual && equalInAnyOrder([...(actual as Iterable<unknown>)], [...expected], mode);
  if (Array.isArray(actual) && actual.length !== expected.length) return false;
  if (mode === "strict" && Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)) return false;
  const keys = mode === "subset" ? Object.keys(expected) : Object.keys({ ...actual, ...expected });
  return keys.every(
    (key) => (mode !== "strict" || key in actual === key in expected) && equal(actual[key], expected[key], mode),
  );
}

function equalInAnyOrder(actual: unknown[], expected: unknown[], mode: Mode): boolean {
  const take = (wanted: unknown): boolean => {
    const index = actual.findIndex((item) => equal(item, wanted, mode));
    return index >= 0 && actual.splice(index, 1).length > 0;
  };
  return actual.length === expected.length && expected.every(take);
}

/** Shows the lines in which two values differ, between what they share at both ends. */
export function diff(actual: unknown, expected: unknown): string {
  const [got, wanted] = [inspect(actual, "").split("\n"), inspect(expected, "").split("\n")];
  const lines: string[] = [];
  while (got.length > 0 || wanted.length > 0) {
    if (got[0] === wanted[0]) lines.push(`  ${(got.shift(), wanted.shift())}`);
    else if (wanted.length > 0 && (!got.includes(wanted[0] ?? "") || wanted.includes(got[0] ?? "")))
      lines.push(`- ${wanted.shift()}`);
    else lines.push(`+ ${got.shift()}`);
  }
  return ["- expected", "+ received", "", ...lines].join("\n");
}
