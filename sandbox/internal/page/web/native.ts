// What the page is given: the methods of Go's Native and tree, and a Host from whoever runs it.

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
  Btoa(text: string): string | null;
  Atob(text: string): string | null;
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
