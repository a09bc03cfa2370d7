import { type Answer, type Host, type Request } from "../../page/web/native";
import { backend, emit, failUnlessCaught } from "./backend";
import { warnOfUnknownKeys } from "./options";

/** A scripted answer to the requests whose address holds or matches url. */
export interface Script {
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
};

/** Later ones win. */
const scripts: Script[] = [];

export function addScript(script: Script): void {
  warnOfUnknownKeys("a scripted answer", script, ["url", "status", "body", "headers", "delay", "fail"]);
  scripts.push(script);
}

function answer({ url }: Request): Answer {
  const matches = (script: Script): boolean =>
    typeof script.url === "string" ? url.includes(script.url) : script.url.test(url);
  const {
    status = 200,
    body = backend.File(url) ?? "",
    headers = {},
    delay = 0,
    fail = false,
  } = [...scripts].reverse().find(matches) ?? {};
  return { status, headers, delay, fail, body: typeof body === "string" ? body : JSON.stringify(body) };
}

export function recordRule(name: string, status: string, cause?: string): void {
  recorded.rules.push({ name, status });
  emit({ Rule: { name, status, cause } });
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
    if (request.kind === "script") backend.NoteScript(request.url);
    return answer(request);
  },
  uncaught: (error) => failUnlessCaught(error, "callback"),
  evaluate: (code, name) => void backend.Evaluate(code, name),
};
