import { formatLog } from "../../page/web/inspect";
import { type Callable, scope } from "../../page/web/native";
import { expect } from "./expect";
import { pkg } from "./test-api";

interface Group {
  name: string;
  before: Callable[];
  after: Callable[];
}

interface Test {
  name: string;
  groups: Group[];
  body: Callable;
  only: boolean;
}

const tests: Test[] = [];
let groups: Group[] = [{ name: "", before: [], after: [] }];
let focused = false;

function describe(name: string, body: Callable): void {
  const outer = groups;
  groups = [...outer, { name, before: [], after: [] }];
  body();
  groups = outer;
}

function test(name: string, body: Callable): void {
  tests.push({ name: [...groups.slice(1).map((group) => group.name), name].join(" > "), groups, body, only: focused });
}

function withVariants(declare: (name: string, body: Callable) => void): object {
  return Object.assign(declare, {
    skip: () => undefined,
    only(name: string, body: Callable) {
      focused = true;
      declare(name, body);
      focused = false;
    },
    each: (rows: unknown[]) => (name: string, body: Callable) =>
      rows.map((row): unknown[] => (Array.isArray(row) ? row : [row])).forEach((row) => {
        const slots = name.match(/%[sdifo]/g)?.length ?? 0;
        declare(formatLog([name, ...row.slice(0, slots)]), () => body(...row));
      }),
  });
}

export function installTestGlobals(): void {
  const beforeEach = (hook: Callable): void => void groups[groups.length - 1]?.before.push(hook);
  const afterEach = (hook: Callable): void => void groups[groups.length - 1]?.after.push(hook);
  const declareTest = withVariants(test);
  // Each test has a page of its own, so "all" and "each" are the same.
  Object.assign(scope, { test: declareTest, it: declareTest, describe: withVariants(describe), expect, pkg });
  Object.assign(scope, { beforeEach, afterEach, beforeAll: beforeEach, afterAll: afterEach });
}

const chosen = (): Test[] => (tests.some((each) => each.only) ? tests.filter((each) => each.only) : tests);

export const testNames = (): string[] => chosen().map((each) => each.name);

/** A function with a parameter ends by calling it. */
function finish(body: Callable): unknown {
  return body.length === 0 ? body() : new Promise((resolve, reject) => body((error: unknown) => (error ? reject(error) : resolve(null))));
}

export async function runDeclared(index: number): Promise<void> {
  const { groups: around, body } = chosen()[index] as Test;
  try {
    for (const step of [...around.flatMap((group) => group.before), body]) await finish(step);
  } finally {
    for (const hook of around.flatMap((group) => group.after).reverse()) await finish(hook);
  }
}
