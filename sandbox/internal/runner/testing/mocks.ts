// Functions that record their calls, and the "jest" global that makes them.

import { advance, advanceNow } from "../../page/web/clock";
import type { Bag, Callable } from "../../page/web/native";

export interface Calls {
  calls: unknown[][];
  results: { type: "return" | "throw"; value: unknown }[];
  lastCall?: unknown[];
}

const mocks: Record<"mockClear" | "mockReset" | "mockRestore", () => void>[] = [];

function createMock(initial?: Callable, restore?: () => void): Callable {
  let implementation = initial;
  const queued: Callable[] = [];

  function record(this: unknown, ...args: unknown[]): unknown {
    mock.mock.calls.push(args);
    mock.mock.lastCall = args;
    try {
      const value = (queued.shift() ?? implementation)?.apply(this, args);
      mock.mock.results.push({ type: "return", value });
      return value;
    } catch (value) {
      mock.mock.results.push({ type: "throw", value });
      throw value;
    }
  }

  function always(next: Callable | undefined): Callable {
    implementation = next;
    return record;
  }

  function once(next: Callable): Callable {
    queued.push(next);
    return record;
  }

  const mock = Object.assign(record, {
    mock: { calls: [], results: [] } as Calls,
    mockImplementation: always,
    mockImplementationOnce: once,
    mockReturnValue: (value: unknown) => always(() => value),
    mockReturnValueOnce: (value: unknown) => once(() => value),
    mockResolvedValue: (value: unknown) => always(() => Promise.resolve(value)),
    mockResolvedValueOnce: (value: unknown) => once(() => Promise.resolve(value)),
    mockRejectedValue: (reason: unknown) => always(() => Promise.reject(reason)),
    mockRejectedValueOnce: (reason: unknown) => once(() => Promise.reject(reason)),
    mockClear(): void {
      mock.mock = { calls: [], results: [] };
    },
    mockReset(): void {
      mock.mockClear();
      queued.length = 0;
      always(undefined);
    },
    mockRestore(): void {
      mock.mockReset();
      restore?.();
    },
  });
  mocks.push(mock);
  return mock;
}

function spyOn(owner: Bag, name: string): unknown {
  const original = owner[name];
  if (typeof original !== "function") throw new TypeError(`Cannot spy on ${name}, which is not a function.`);
  if ("mockRestore" in original) return original;
  const restore = (): void => {
    owner[name] = original;
  };
  owner[name] = createMock(original as Callable, restore);
  return owner[name];
}

function unsupported(name: string): Callable {
  return () => {
    throw new Error(`pkg has no ${name}: modules run as they are. Use pkg.respond, pkg.stub or jest.spyOn.`);
  };
}

export const jest = {
  fn: (implementation?: Callable) => createMock(implementation),
  spyOn,
  clearAllMocks: () => mocks.forEach((mock) => mock.mockClear()),
  resetAllMocks: () => mocks.forEach((mock) => mock.mockReset()),
  restoreAllMocks: () => mocks.forEach((mock) => mock.mockRestore()),
  advanceTimersByTime: advanceNow,
  advanceTimersByTimeAsync: advance,
  // Time is always virtual.
  useFakeTimers: () => undefined,
  useRealTimers: () => undefined,
  mock: unsupported("jest.mock"),
  doMock: unsupported("jest.doMock"),
};
