import { schedule } from "./clock";
import { TextDecoder, TextEncoder } from "./encoding";
import { type AbortSignal, EventTarget, fire } from "./events";
import { type Answer, host } from "./native";
import { Pairs, URLSearchParams, absolute } from "./url";

export class Headers extends Pairs {
  protected override normalize(name: unknown): string {
    return String(name).toLowerCase();
  }

  override get(name: string): string | null {
    return this.getAll(name).length > 0 ? this.getAll(name).join(", ") : null;
  }
}

export class FormData extends Pairs {}

const blobTexts = new WeakMap<object, string>();

function textOf(body: unknown): string | null {
  if (body === null || body === undefined) return null;
  if (body instanceof ArrayBuffer || ArrayBuffer.isView(body)) return new TextDecoder().decode(body);
  return body instanceof FormData ? String(new URLSearchParams(body)) : (blobTexts.get(body as object) ?? String(body));
}

class Body {
  constructor(content: unknown) {
    blobTexts.set(this, textOf(content) ?? "");
  }

  async text(): Promise<string> {
    return textOf(this) ?? "";
  }

  async json(): Promise<unknown> {
    return JSON.parse(await this.text());
  }

  async arrayBuffer(): Promise<ArrayBufferLike> {
    return new TextEncoder().encode(await this.text()).buffer;
  }
}

export class Blob extends Body {
  readonly type: string;
  readonly size: number;

  constructor(parts: unknown[] = [], options: { type?: string } = {}) {
    super(parts.map(textOf).join(""));
    this.type = options.type ?? "";
    this.size = new TextEncoder().encode(textOf(this) ?? "").length;
  }
}

interface Init {
  method?: string;
  headers?: unknown;
  body?: unknown;
  status?: number;
  url?: string;
  signal?: AbortSignal;
}

export class Request extends Body {
  readonly url: string;
  readonly method: string;
  readonly headers: Headers;

  constructor(input: unknown, init: Init = {}) {
    const earlier = input instanceof Request ? input : undefined;
    super(init.body ?? earlier);
    this.url = earlier?.url ?? absolute(input);
    this.method = (init.method ?? earlier?.method ?? "GET").toUpperCase();
    this.headers = new Headers(init.headers ?? earlier?.headers);
  }
}

export class Response extends Body {
  readonly status: number;
  readonly ok: boolean;
  readonly statusText = "";
  readonly url: string;
  readonly headers: Headers;

  constructor(body?: unknown, init: Init = {}) {
    super(body);
    this.status = init.status ?? 200;
    this.ok = this.status >= 200 && this.status < 300;
    this.url = init.url ?? "";
    this.headers = new Headers(init.headers);
  }

  clone(): Response {
    return new Response(this, this);
  }
}

/** Records a request now, and hands over its answer in a later task. */
export function send(kind: string, url: unknown, init: Init, receive: (answer: Answer) => void = () => undefined): void {
  const headers = Object.fromEntries(new Headers(init.headers) as Iterable<[string, string]>);
  const answer = host.request({ kind, method: init.method ?? "GET", url: absolute(url), body: textOf(init.body), headers });
  schedule(answer.delay, () => receive(answer));
}

export function fetch(input: unknown, init: Init = {}): Promise<Response> {
  return new Promise((resolve, reject) => {
    const request = new Request(input, init ?? {});
    const { signal } = init ?? {};
    if (signal?.aborted) throw signal.reason;
    signal?.addEventListener("abort", () => reject(signal.reason));
    send("fetch", request.url, { ...request, body: textOf(request) || null }, (answer) => {
      if (answer.fail) reject(new TypeError("Failed to fetch"));
      else resolve(new Response(answer.body, { ...answer, url: request.url }));
    });
  });
}

export class XMLHttpRequest extends EventTarget {
  static readonly DONE = 4;
  readonly DONE = 4;
  readonly upload = new EventTarget();
  readyState = 0;
  status = 0;
  statusText = "";
  responseType = "";
  responseText = "";
  responseURL = "";
  withCredentials = false;
  #request = { method: "GET", headers: new Headers() };
  #answerHeaders = new Headers();

  get response(): unknown {
    return this.responseType === "json" ? JSON.parse(this.responseText || "null") : this.responseText;
  }

  open(method: string, url: unknown): void {
    this.#request = { method: method.toUpperCase(), headers: new Headers() };
    this.responseURL = absolute(url);
    this.#reach(1);
  }

  setRequestHeader(name: string, value: string): void {
    this.#request.headers.append(name, value);
  }

  getResponseHeader(name: string): string | null {
    return this.#answerHeaders.get(name);
  }

  getAllResponseHeaders(): string {
    return Array.from(this.#answerHeaders, ([name, value]) => `${name}: ${value}\r\n`).join("");
  }

  abort(): void {
    this.readyState = 0;
    fire(this, "abort");
  }

  send(body?: unknown): void {
    send("xhr", this.responseURL, { ...this.#request, body }, (answer) => {
      if (this.readyState === 0) return;
      if (!answer.fail) {
        Object.assign(this, { status: answer.status, responseText: answer.body });
        this.#answerHeaders = new Headers(answer.headers);
        [2, 3].forEach((state) => this.#reach(state));
      }
      this.#reach(4);
      fire(this, answer.fail ? "error" : "load");
      fire(this, "loadend");
    });
  }

  #reach(state: number): void {
    this.readyState = state;
    fire(this, "readystatechange");
  }
}
