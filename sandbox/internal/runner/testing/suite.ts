// The globals that declare tests, and the running of one.

import { type Callable, scope } from "../../page/web/native";
import { checkAssertionCount, expect } from "./expect";
import { testImports } from "./imports";
import { jest } from "./mocks";
import { pkg } from "./pkg";
import { rowsOf, titleOf } from "./tables";

interface Group {
  name: string;
  before: Callable[];
  after: Callable[];
}

interface Test {
  name: string;
  groups: Group[];
  body: Callable;
  isOnly: boolean;
}

type Declare = (name: string, body: Callable) => void;

const tests: Test[] = [];
/** The groups around what is being declared, outermost first. The first is the file. */
let groups: Group[] = [{ name: "", before: [], after: [] }];
let isInsideOnly = false;

function describe(name: string, body: Callable): void {
  const outer = groups;
  groups = [...outer, { name, before: [], after: [] }];
  body();
  groups = outer;
}

function test(name: string, body: Callable): void {
  const groupNames = groups.slice(1).map((group) => group.name);
  tests.push({ name: [...groupNames, name].join(" > "), groups, body, isOnly: isInsideOnly });
}

function beforeEach(hook: Callable): void {
  groups.at(-1)?.before.push(hook);
}

function afterEach(hook: Callable): void {
  groups.at(-1)?.after.push(hook);
}

function withEach(declare: Declare): Declare {
  function each(table: unknown[], ...cells: unknown[]): Declare {
    return (name, body) => {
      for (const [index, row] of rowsOf(table, cells).entries()) {
        declare(titleOf(name, row, index), () => body(...row));
      }
    };
  }
  return Object.assign((name: string, body: Callable) => declare(name, body), { each });
}

const skip = withEach(() => undefined);

function withVariants(declare: Declare): Declare {
  const only = withEach((name, body) => {
    const outer = isInsideOnly;
    isInsideOnly = true;
    declare(name, body);
    isInsideOnly = outer;
  });
  return Object.assign(withEach(declare), { only, skip, todo: skip });
}

export function installTestGlobals(): void {
  const declareTest = withVariants(test);
  Object.assign(scope, {
    test: declareTest,
    it: declareTest,
    describe: withVariants(describe),
    xtest: skip,
    xit: skip,
    xdescribe: skip,
    beforeEach,
    afterEach,
    // Each test has a page of its own, so "all" and "each" are the same.
    beforeAll: beforeEach,
    afterAll: afterEach,
    expect,
    jest,
    pkg,
  });
  Object.defineProperty(scope, "__pkgTestImports", { value: testImports });
}

function chosenTests(): Test[] {
  const only = tests.filter((each) => each.isOnly);
  return only.length > 0 ? only : tests;
}

export function testNames(): string[] {
  return chosenTests().map((each) => each.name);
}

/** Calls a test or a hook. One that takes a parameter ends by calling it. */
function callToEnd(body: Callable, context: object): unknown {
  if (body.length === 0) return body.call(context);
  return new Promise<void>((resolve, reject) => {
    body.call(context, (error: unknown) => (error ? reject(error) : resolve()));
  });
}

export async function runDeclaredTest(index: number): Promise<void> {
  const chosen = chosenTests()[index] as Test;
  const before = chosen.groups.flatMap((group) => group.before);
  const after = chosen.groups.flatMap((group) => group.after).reverse();
  // A test and its hooks share their "this", as under Jest and Jasmine.
  const context = {};
  try {
    for (const hook of before) await callToEnd(hook, context);
    await callToEnd(chosen.body, context);
    checkAssertionCount();
  } finally {
    for (const hook of after) await callToEnd(hook, context);
  }
}
