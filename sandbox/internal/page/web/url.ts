import { native } from "./native";
import { type Pair, Pairs } from "./pairs";

function percentEncode(text: string): string {
  return Array.from(native.Encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join("");
}

export function decodePercents(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    const hexPairs = run.split("%").slice(1);
    return native.Decode(hexPairs.map((hex) => parseInt(hex, 16)));
  });
}

const encodeForm = (text: string): string => text.replace(/[^\w*.\- ]+/g, percentEncode).replace(/ /g, "+");
const decodeForm = (text: string): string => decodePercents(text.replace(/\+/g, " "));

function parseQuery(query: string): Pair[] {
  const pairs = query.replace(/^\?/, "").split("&").filter(Boolean);
  return pairs.map((pair) => {
    const [name = "", ...value] = pair.split("=");
    return [decodeForm(name), decodeForm(value.join("="))];
  });
}

/** The key of the method by which a URL tells its searchParams of a new query. */
const followQuery = Symbol("followQuery");

export class URLSearchParams extends Pairs {
  readonly #onChange: ((query: string) => void) | undefined;

  constructor(init?: unknown, onChange?: (query: string) => void) {
    super(typeof init === "string" ? parseQuery(init) : init);
    this.#onChange = onChange;
  }

  [followQuery](query: string): void {
    super.replace(parseQuery(query));
  }

  protected override replace(pairs: Pair[]): void {
    super.replace(pairs);
    this.#onChange?.(this.toString());
  }

  override toString(): string {
    return Array.from(this, (pair) => pair.map(encodeForm).join("=")).join("&");
  }
}

/** The parts that location and links share with a URL. */
export const urlParts = [
  "href",
  "origin",
  "protocol",
  "host",
  "hostname",
  "port",
  "pathname",
  "search",
  "hash",
] as const;

type Part = (typeof urlParts)[number] | "username" | "password";
type Parts = Record<Part, string>;

function parse(input: unknown, base?: unknown): Parts {
  const text = String(input);
  try {
    return native.ParseURL(text, base === undefined ? null : String(base)) as Parts;
  } catch {
    throw new TypeError(`Invalid URL: ${text}`);
  }
}

export class URL {
  declare href: string;
  declare readonly origin: string;
  declare protocol: string;
  declare username: string;
  declare password: string;
  declare host: string;
  declare hostname: string;
  declare port: string;
  declare pathname: string;
  declare search: string;
  declare hash: string;
  #parts: Parts;
  #searchParams: URLSearchParams | undefined;

  static {
    for (const part of [...urlParts, "username", "password"] as const) {
      Object.defineProperty(this.prototype, part, {
        enumerable: true,
        configurable: true,
        get(this: URL) {
          return this.#parts[part];
        },
        set(this: URL, value: unknown) {
          this.#set(part, String(value));
        },
      });
    }
  }

  static parse(input: unknown, base?: unknown): URL | null {
    try {
      return new URL(input, base);
    } catch {
      return null;
    }
  }

  static canParse(input: unknown, base?: unknown): boolean {
    return URL.parse(input, base) !== null;
  }

  constructor(input: unknown, base?: unknown) {
    this.#parts = parse(input, base);
  }

  #set(part: Part, value: string): void {
    if (part === "origin") return;
    this.#parts = part === "href" ? parse(value) : (native.SetURLPart(this.href, part, value) as Parts);
    this.#searchParams?.[followQuery](this.search);
  }

  get searchParams(): URLSearchParams {
    this.#searchParams ??= new URLSearchParams(this.search, (query) => this.#set("search", query));
    return this.#searchParams;
  }

  toString(): string {
    return this.href;
  }

  toJSON(): string {
    return this.href;
  }
}

/** The page's URL. */
export const current = { url: new URL("https://www.example.com/") };

/** Resolves against the page, and leaves what is no URL as it is. */
export function absolute(input: unknown): string {
  return URL.parse(input, current.url.href)?.href ?? String(input);
}
