// Records what the page logs, requests and calls, and gives each request its response.

import type { Answer, Host, Request } from "../../page/web/native";
import { installStub } from "../../stub/stub";
import { backend, emit, failUnlessCaught, plain } from "./backend";

/** A response to the requests whose URL contains or matches url. */
export interface ScriptedResponse {
  url: string | RegExp;
  status?: number;
  body?: unknown;
  headers?: Record<string, string>;
  delay?: number;
  fail?: boolean;
}

export const recorded = {
  logs: [] as { level: string; text: string }[],
  requests: [] as Request[],
  rules: [] as { name: string; status: string }[],
  calls: [] as { name: string; args: unknown[] }[],
};

/** Those of a test, newest first. They win over the backend's. */
const responses: ScriptedResponse[] = [];

export function addResponse(response: ScriptedResponse): void {
  responses.unshift(response);
}

function responseTo(url: string): Partial<ScriptedResponse> {
  const own = responses.find((response) =>
    typeof response.url === "string" ? url.includes(response.url) : url.search(response.url) >= 0,
  );
  return own ?? (JSON.parse(backend.Response(url)) as Partial<ScriptedResponse>);
}

function answer(request: Request): Answer {
  const { status = 200, body, headers = {}, delay = 0, fail = false } = responseTo(request.url);
  let text = backend.File(request.url);
  if (body !== undefined) text = typeof body === "string" ? body : JSON.stringify(body);
  if (text === null && request.kind === "script") backend.NoteMissingScript(request.url);
  return { status, headers, delay, fail, body: text ?? "" };
}

export function recordRule(name: string, status: string, cause?: string): void {
  recorded.rules.push({ name, status });
  emit({ Rule: { name, status, cause } });
}

function recordCall(name: string, args: unknown[]): void {
  recorded.calls.push({ name, args });
  emit({ Call: { name, args: plain(args) } });
}

/** Defines a global as a stub whose calls are recorded, and returns it. */
export function addStub(name: string): unknown {
  return installStub(name, recordCall);
}

/** The engine's own lines repeat the timeline. */
export function isEngineLog(text: string): boolean {
  return /^🚀 (Rule "|Condition "|Failed to execute |Error initializing )/u.test(text);
}

export const recorder: Host = {
  log(level, text) {
    if (isEngineLog(text)) return;
    const log = { level, text: text.replace(/^🚀 /u, "") };
    recorded.logs.push(log);
    emit({ Log: log });
  },
  request(request) {
    recorded.requests.push(request);
    emit({ Request: request });
    return answer(request);
  },
  uncaught(error) {
    failUnlessCaught(error, "callback");
  },
  evaluate(code, name) {
    backend.Evaluate(code, name);
  },
};
