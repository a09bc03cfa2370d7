// What Go supplies: page.go, tree.go, and the runner's host.

export interface Tree {
  Create(type: number, data: string): number;
  Type(node: number): number;
  Data(node: number): string;
  SetData(node: number, text: string): void;
  Parent(node: number): number;
  First(node: number): number;
  Last(node: number): number;
  Next(node: number): number;
  Previous(node: number): number;
  Detach(node: number): void;
  Insert(parent: number, child: number, before: number): void;
  AttributeNames(node: number): ArrayLike<string>;
  Attribute(node: number, name: string): string | null;
  SetAttribute(node: number, name: string, value: string | null): void;
  ParseDocument(html: string): number;
  ParseFragment(html: string, tag: string): ArrayLike<number>;
  Select(node: number, selector: string): ArrayLike<number>;
  SelectFirst(node: number, selector: string): number;
  HideAfter(node: number): void;
  Unhide(): void;
  Matches(node: number, selector: string): boolean;
}

export interface NativeNumberFormat {
  Style: string;
  Currency: string;
  MinimumIntegerDigits: number;
  MinimumFractionDigits: number;
  MaximumFractionDigits: number;
  Format(number: string): string;
}

export interface NativeDateFormat {
  Options: Record<string, string>;
  FormatToParts(time: number): ArrayLike<{ Type: string; Value: string }>;
}

interface Native {
  Tree: Tree;
  Now: number;
  ReadClock(): number;
  ParseURL(input: string, base: string | null): Record<string, string>;
  SetURLPart(href: string, part: string, value: string): Record<string, string>;
  AcceptsCookieDomain(host: string, domain: string): boolean;
  NumberFormat(locale: string, options: Record<string, string>): NativeNumberFormat;
  DateFormat(caller: string, locale: string, options: Record<string, string>): NativeDateFormat;
  LimitMessage(what: string): string;
  Digest(algorithm: string, data: number[]): ArrayLike<number>;
  Encode(text: string): ArrayLike<number>;
  Decode(data: number[]): string;
}

export interface Request {
  kind: string;
  method: string;
  url: string;
  body: string | null;
  headers?: Record<string, string>;
}

export interface Answer {
  status: number;
  body: string;
  headers: Record<string, string>;
  delay: number;
  /** The request fails as if the network were down. */
  fail: boolean;
}

/** How the page reaches whoever runs it. */
export interface Host {
  log(level: string, text: string): void;
  uncaught(error: unknown): void;
  request(request: Request): Answer;
  evaluate(code: string, name: string): void;
  /** Wraps each task as it is scheduled, so that the host can tell what caused it. */
  bind?(task: () => void): () => void;
}

export type Bag = Record<string, unknown>;
export type Callable = (...args: unknown[]) => unknown;

export const scope = globalThis as unknown as Bag;
export const native = scope.__native as Native;
export const tree = native.Tree;
export const host = {} as Host;
delete scope.__native;

export class DOMException extends Error {
  constructor(
    message = "",
    override name = "Error",
  ) {
    super(message);
  }
}

/** The error for something that browsers have and the page lacks. */
export function sandboxLimit(what: string): Error {
  const error = new Error(native.LimitMessage(what));
  error.name = "SandboxLimitError";
  return error;
}

/** Throws as Chromium does where a node is required. A missing document.body is the usual cause. */
export function requireNode(value: unknown, method: string, owner: string, type = "Node"): void {
  const nodeType = (value as Bag | null | undefined)?.nodeType;
  if (type === "Element" ? nodeType === 1 : typeof nodeType === "number") return;
  throw new TypeError(`Failed to execute '${method}' on '${owner}': parameter 1 is not of type '${type}'.`);
}

let isReporting = false;

/** Tells the page's own error handlers, and then the host. */
export function reportError(error: unknown): void {
  const { ErrorEvent, dispatchEvent } = scope as {
    ErrorEvent?: new (type: string, init: Bag) => object;
    dispatchEvent?: Callable;
  };
  if (ErrorEvent && !isReporting) {
    isReporting = true;
    try {
      const message = `Uncaught ${error instanceof Error || typeof error === "string" ? error : "exception"}`;
      dispatchEvent?.(new ErrorEvent("error", { error, message, cancelable: true }));
    } finally {
      isReporting = false;
    }
  }
  host.uncaught(error);
}

/** Calls a page's callback; what it throws is reported, not passed on. */
export function guarded<T>(callback: () => T): T | undefined {
  try {
    return callback();
  } catch (error) {
    reportError(error);
    return undefined;
  }
}

/** Gives an object the further members of a map of strings, as dataset and storage have. */
export function withNamedItems<T extends object>(
  target: T,
  items: {
    keys(): string[];
    get(key: string): unknown;
    set(key: string, value: unknown): void;
    remove(key: string): void;
  },
): T {
  const isItem = (key: string | symbol): key is string => typeof key === "string" && !(key in target);
  const describe = (key: string): PropertyDescriptor | undefined =>
    items.keys().includes(key)
      ? { value: items.get(key), enumerable: true, configurable: true, writable: true }
      : undefined;
  return new Proxy(target, {
    get: (_, key) => (isItem(key) ? items.get(key) : Reflect.get(target, key)),
    set(_, key, value) {
      if (!isItem(key)) return Reflect.set(target, key, value);
      items.set(key, value);
      return true;
    },
    deleteProperty(_, key) {
      items.remove(String(key));
      return true;
    },
    has: (_, key) => !isItem(key) || items.keys().includes(key),
    ownKeys: () => items.keys(),
    getOwnPropertyDescriptor: (_, key) => describe(String(key)),
  });
}
