import { native } from "./native";
import { type Pair, Pairs } from "./pairs";

const hexOf = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
const escapeAll = (text: string, unsafe: RegExp): string =>
  text.replace(unsafe, (run) => Array.from(native.Encode(run), hexOf).join(""));
const encodeForm = (text: string): string => escapeAll(text, /[^\w*.\- ]+/g).replace(/ /g, "+");
const escapeQuery = (text: string): string => escapeAll(text, /[^!$-&(-;=?-~]+/g);

export function decodePercents(text: string): string {
  const bytesOf = (run: string): number[] =>
    run
      .split("%")
      .slice(1)
      .map((hex) => parseInt(hex, 16));
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => native.Decode(bytesOf(run)));
}

const decodeForm = (text: string): string => decodePercents(text.replace(/\+/g, " "));

function parseQuery(query: string): Pair[] {
  return query
    .replace(/^\?/, "")
    .split("&")
    .filter(Boolean)
    .map((pair) => {
      const [name = "", ...value] = pair.split("=");
      return [decodeForm(name), decodeForm(value.join("="))];
    });
}

export class URLSearchParams extends Pairs {
  readonly #onChange: ((query: string) => void) | undefined;

  constructor(init?: unknown, onChange?: (query: string) => void) {
    super(typeof init === "string" ? parseQuery(init) : init);
    this.#onChange = onChange;
  }

  protected override replace(pairs: Pair[]): void {
    super.replace(pairs);
    this.#onChange?.(this.toString());
  }

  override toString(): string {
    return Array.from(this, (pair) => pair.map(encodeForm).join("=")).join("&");
  }
}

const defaultPorts: Record<string, string> = { "http:": "80", "https:": "443" };
const prefixed = (prefix: string, text: string): string =>
  text === "" || text === prefix ? "" : text.startsWith(prefix) ? text : prefix + text;

export class URL {
  protocol = "";
  username = "";
  password = "";
  hostname = "";
  port = "";
  pathname = "";
  #search = "";
  #hash = "";
  #params: { query: string; list: URLSearchParams } | undefined;

  static canParse(address: unknown, base?: unknown): boolean {
    try {
      return Boolean(new URL(address, base));
    } catch {
      return false;
    }
  }

  constructor(address: unknown, base?: unknown) {
    this.#parse(String(address), String(base ?? ""));
  }

  #parse(address: string, base: string): void {
    let parts: string[];
    try {
      parts = Array.from(native.ResolveURL(address.trim(), base));
    } catch {
      throw new TypeError(`Invalid URL: ${address}`);
    }
    const [scheme, username, password, hostname, port, path, search, hash] = parts;
    const protocol = `${scheme}:`;
    const pathname = path || (hostname ? "/" : "");
    Object.assign(this, {
      protocol,
      username,
      password,
      hostname,
      port: port === defaultPorts[protocol] ? "" : port,
      pathname,
      search,
      hash,
    });
  }

  get search(): string {
    return this.#search;
  }

  set search(text: string) {
    this.#search = prefixed("?", escapeQuery(String(text)));
  }

  get hash(): string {
    return this.#hash;
  }

  set hash(text: string) {
    this.#hash = prefixed("#", escapeAll(String(text), /[^!#-;=?-~]+/g));
  }

  get searchParams(): URLSearchParams {
    if (this.#params?.query === this.#search) return this.#params.list;
    const list = new URLSearchParams(this.#search, (query) => {
      this.search = query;
      this.#params = { query: this.#search, list };
    });
    this.#params = { query: this.#search, list };
    return list;
  }

  get host(): string {
    return this.hostname + prefixed(":", this.port);
  }

  set host(text: string) {
    const [hostname, port = this.port] = String(text).toLowerCase().split(":");
    Object.assign(this, { hostname, port });
  }

  get origin(): string {
    return this.hostname ? `${this.protocol}//${this.host}` : "null";
  }

  get href(): string {
    const user = this.username && `${this.username}${prefixed(":", this.password)}@`;
    return this.protocol + (this.hostname && `//${user}${this.host}`) + this.pathname + this.#search + this.#hash;
  }

  set href(address: string) {
    this.#parse(String(address), "");
  }

  toString(): string {
    return this.href;
  }

  toJSON(): string {
    return this.href;
  }
}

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

/** The page's address. */
export const current = { url: new URL("https://www.example.com/") };

/** Resolves against the page, and leaves what is no address as it is. */
export function absolute(address: unknown): string {
  try {
    return new URL(address, current.url.href).href;
  } catch {
    return String(address);
  }
}
