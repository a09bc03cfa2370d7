// The globals of test files in .sandbox/tests.

type TestBody = (done: (error?: unknown) => void) => unknown;

interface Each<Body> {
  (name: string, body: Body): void;
  each(table: TemplateStringsArray, ...cells: unknown[]): (name: string, body: (row: never) => unknown) => void;
  each<Row>(rows: Row[]): (name: string, body: (...row: Row extends unknown[] ? Row : [Row]) => unknown) => void;
}

interface Declare<Body> extends Each<Body> {
  only: Each<Body>;
  skip: Each<Body>;
  todo(name: string): void;
}

interface Mock
  extends
    Record<`mock${"Return" | "Resolved" | "Rejected"}Value${"" | "Once"}`, (value: unknown) => Mock>,
    Record<`mockImplementation${"" | "Once"}`, (implementation: (...args: never[]) => unknown) => Mock>,
    Record<`mock${"Clear" | "Reset" | "Restore"}`, () => void> {
  (...args: unknown[]): unknown;
  mock: { calls: unknown[][]; lastCall?: unknown[]; results: { type: "return" | "throw"; value: unknown }[] };
}

type Matchers<Result> = Record<
  | "toBe"
  | "toEqual"
  | "toStrictEqual"
  | "toMatchObject"
  | "toBeTruthy"
  | "toBeFalsy"
  | "toBeNull"
  | "toBeUndefined"
  | "toBeDefined"
  | "toBeNaN"
  | "toBeInstanceOf"
  | "toBeGreaterThan"
  | "toBeGreaterThanOrEqual"
  | "toBeLessThan"
  | "toBeLessThanOrEqual"
  | "toBeCloseTo"
  | "toHaveLength"
  | "toMatch"
  | "toContain"
  | "toContainEqual"
  | "toHaveProperty"
  | "toThrow"
  | "toHaveBeenCalled"
  | "toHaveBeenCalledTimes"
  | "toHaveBeenCalledWith"
  | "toHaveBeenLastCalledWith"
  | "toHaveBeenNthCalledWith"
  | "toHaveReturned"
  | "toHaveReturnedWith"
  | "toThrowError",
  (...expected: unknown[]) => Result
>;

type Assertions<Result> = Matchers<Result> & { not: Matchers<Result> };

declare const test: Declare<TestBody>;
declare const it: Declare<TestBody>;
declare const describe: Declare<() => void>;
declare function beforeEach(hook: TestBody): void;
declare function afterEach(hook: TestBody): void;
declare function beforeAll(hook: TestBody): void;
declare function afterAll(hook: TestBody): void;

declare const jest: Record<`${"clear" | "reset" | "restore"}AllMocks` | `use${"Fake" | "Real"}Timers`, () => void> & {
  fn(implementation?: (...args: never[]) => unknown): Mock;
  spyOn(owner: object, method: string): Mock;
  advanceTimersByTime(milliseconds: number): void;
  advanceTimersByTimeAsync(milliseconds: number): Promise<void>;
};

declare const expect: {
  (actual: unknown): Assertions<void> & { resolves: Assertions<Promise<void>>; rejects: Assertions<Promise<void>> };
  assertions(count: number): void;
  hasAssertions(): void;
  anything(): unknown;
  any(kind: unknown): unknown;
  stringContaining(text: string): unknown;
  stringMatching(pattern: string | RegExp): unknown;
  objectContaining(part: object): unknown;
  arrayContaining(items: unknown[]): unknown;
};

declare const pkg: {
  /** Loads the page. With a property (true for the saved one, a file, or an object) its rules run. */
  open(options?: {
    html?: string;
    url?: string;
    property?: true | string | object;
    extensionSettings?: object;
  }): Promise<void>;
  /** Calls a type's module with settings as a view saves them. An event's triggers keep arriving in the list. */
  run(
    type: string,
    options?: { settings?: object; extensionSettings?: object; event?: object },
  ): Promise<{ result: unknown; triggers: unknown[] }>;
  /** Edge: sends an event through the property's rules. */
  send(event: object): Promise<void>;
  click(selector: string): Promise<void>;
  /** Moves virtual time on. */
  advance(milliseconds: number): Promise<void>;
  /** Sets the response to requests whose URL contains or matches url. */
  respond(
    url: string | RegExp,
    response?: {
      status?: number;
      body?: unknown;
      /** A file to take the body from, relative to the extension's folder. */
      file?: string;
      headers?: Record<string, string>;
      delay?: number;
      fail?: boolean;
    },
  ): void;
  /** Defines a vendor's global, such as "gtag", as a stub that records its calls and those of its members. */
  stub(name: string): unknown;
  fn: typeof jest.fn;
  /** From now on, what the extension throws goes to the returned list and does not fail the test. */
  catchErrors(): string[];
  /** The calls of stubs. */
  calls: { name: string; args: unknown[] }[];
  logs: { level: string; text: string }[];
  requests: { kind: string; method: string; url: string; body: string | null; headers: Record<string, string> }[];
  rules: { name: string; status: "success" | "condition_not_met" | "failed" }[];
};
