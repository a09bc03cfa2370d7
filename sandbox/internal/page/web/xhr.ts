import { schedule } from "./clock";
import { EventTarget, fire } from "./events";
import type { Answer } from "./native";
import { Headers, ask, statusTexts } from "./network";
import { absolute } from "./url";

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
  timeout = 0;
  #request = { method: "GET", headers: new Headers(), isAsync: true };
  #answerHeaders = new Headers();

  get response(): unknown {
    return this.responseType === "json" ? JSON.parse(this.responseText || "null") : this.responseText;
  }

  open(method: string, url: unknown, isAsync = true): void {
    this.#request = { method: method.toUpperCase(), headers: new Headers(), isAsync };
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
    const answer = ask("xhr", this.responseURL, { ...this.#request, body });
    if (!this.#request.isAsync) return this.#finish(answer, answer.fail ? "error" : "load");
    fire(this, "loadstart");
    if (this.timeout > 0 && this.timeout < answer.delay) schedule(this.timeout, () => this.#finish(answer, "timeout"));
    else schedule(answer.delay, () => this.#finish(answer, answer.fail ? "error" : "load"));
  }

  #finish({ status, body, headers }: Answer, outcome: string): void {
    if (this.readyState === 0) return;
    if (outcome === "load") {
      Object.assign(this, { status, statusText: statusTexts[status] ?? "", responseText: body });
      this.#answerHeaders = new Headers(headers);
      [2, 3].forEach((state) => this.#reach(state));
    }
    this.#reach(4);
    fire(this, outcome);
    fire(this, "loadend");
  }

  #reach(state: number): void {
    this.readyState = state;
    fire(this, "readystatechange");
  }
}
