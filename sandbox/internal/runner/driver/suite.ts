import { type Callable, scope } from "../../page/web/native";
import { checkAssertionCount, expect } from "./expect";
import { testImports } from "./imports";
import { jest } from "./mocks";
import { rowsOf, titleOf } from "./tables";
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

type Declare = (name: string, body: Callable) => void;

function withEach(declare: Declare): Declare {
  const each =
    (table: unknown[], ...cells: unknown[]) =>
    (name: string, body: Callable) =>
      rowsOf(table, cells).forEach((row, index) => declare(titleOf(name, row, index), () => body(...row)));
  return Object.assign((name: string, body: Callable) => declare(name, body), { each });
}

const skip = withEach(() => undefined);

function withVariants(declare: Declare): Declare {
  const only = withEach((name, body) => {
    const outer = focused;
    focused = true;
    declare(name, body);
    focused = outer;
  });
  return Object.assign(withEach(declare), { only, skip, todo: skip });
}

export function installTestGlobals(): void {
  const beforeEach = (hook: Callable): void => void groups[groups.length - 1]?.before.push(hook);
  const afterEach = (hook: Callable): void => void groups[groups.length - 1]?.after.push(hook);
  const declareTest = withVariants(test);
  Object.assign(scope, { test: declareTest, it: declareTest, describe: withVariants(describe), expect, pkg, jest });
  Object.defineProperty(scope, "__pkgTestImports", { value: testImports });
  Object.assign(scope, { xtest: skip, xit: skip, xdescribe: skip });
  // Each test has a page of its own, so "all" and "each" are the same.
  Object.assign(scope, { beforeEach, afterEach, beforeAll: beforeEach, afterAll: afterEach });
}

const chosen = (): Test[] => (tests.some((each) => each.only) ? tests.filter((each) => each.only) : tests);

export const testNames = (): string[] => chosen().map((each) => each.name);

/** A function with a parameter ends by calling it. */
function finish(body: Callable): unknown {
  return body.length === 0
    ? body()
    : new Promise((resolve, reject) => body((error: unknown) => (error ? reject(error) : resolve(null))));
}

export async function runDeclared(index: number): Promise<void> {
  const { groups: around, body } = chosen()[index] as Test;
  try {
    for (const step of [...around.flatMap((group) => group.before), body]) await finish(step);
    checkAssertionCount();
  } finally {
    for (const hook of around.flatMap((group) => group.after).reverse()) await finish(hook);
  }
}
