// Runs first in each of the extension's pages, and tells the workbench what goes wrong there.
import { FRAME_NAME, type PageProblem } from "./host/page-problem";

/** The server adds this to the scripts of a sandboxed page. */
const TOKEN = /[?&]pkg-monitor=\w+/g;

function report(problem: PageProblem): void {
  parent.postMessage({ pkgProblem: problem }, "*");
}

function absolute(url: string): string {
  return URL.canParse(url, document.baseURI) ? new URL(url, document.baseURI).href.replaceAll(TOKEN, "") : url;
}

function reportFailedLoad(url: string, status?: number): void {
  report({ kind: "load", url: absolute(url), status });
}

function describe(reason: unknown): string {
  if (typeof reason !== "object" || reason === null || reason instanceof Error) return String(reason);
  try {
    return JSON.stringify(reason);
  } catch {
    return String(reason);
  }
}

/** Returns the innermost place in a stack that is in the author's code. */
function placeOf(reason: unknown): Pick<PageProblem, "url" | "line"> {
  const stack = reason instanceof Error ? (reason.stack ?? "") : "";
  const frames = [...stack.replaceAll(TOKEN, "").matchAll(/(https?:\/\/\S+?):(\d+):\d+/g)];
  const own = frames.find(([, url]) => !/tableau[.-]extensions/i.test(url));
  return own ? { url: own[1], line: Number(own[2]) } : {};
}

function onError(event: Event): void {
  if (event instanceof ErrorEvent) {
    const place = event.filename ? { url: absolute(event.filename), line: event.lineno } : {};
    report({ kind: "error", message: event.message, ...place });
    return;
  }
  if (!(event.target instanceof Element)) return;
  const { currentSrc } = event.target as HTMLImageElement;
  const url = currentSrc || event.target.getAttribute("src") || event.target.getAttribute("href");
  if (url) reportFailedLoad(url);
  else if (event.target instanceof HTMLScriptElement) reportFailedLoad("an import of an inline module");
}

function onViolation(event: SecurityPolicyViolationEvent): void {
  report({
    kind: "violation",
    message: event.effectiveDirective,
    blocked: event.blockedURI.replaceAll(TOKEN, ""),
    url: event.sourceFile.replaceAll(TOKEN, ""),
    line: event.lineNumber,
  });
}

function watchFetch(): void {
  const original = window.fetch;
  window.fetch = async (input, init) => {
    const url = input instanceof Request ? input.url : String(input);
    try {
      const response = await original(input, init);
      if (response.status >= 400) reportFailedLoad(url, response.status);
      return response;
    } catch (error) {
      if (error instanceof TypeError) reportFailedLoad(url);
      throw error;
    }
  };
}

function watchXMLHttpRequest(): void {
  const original = XMLHttpRequest.prototype.open;
  XMLHttpRequest.prototype.open = function (this: XMLHttpRequest, ...args: unknown[]) {
    const url = String(args[1]);
    this.addEventListener("error", () => reportFailedLoad(url));
    this.addEventListener("load", () => {
      if (this.status >= 400) reportFailedLoad(url, this.status);
    });
    Reflect.apply(original, this, args);
  };
}

/** What style sheets and modules load raises no event of its own. */
function watchResources(): void {
  const observer = new PerformanceObserver((list) => {
    for (const entry of list.getEntries() as PerformanceResourceTiming[]) {
      if (entry.responseStatus >= 400) reportFailedLoad(entry.name, entry.responseStatus);
    }
  });
  observer.observe({ type: "resource" });
}

// Tableau itself may load the page from this server, and must find it as the author wrote it.
if (window.name === FRAME_NAME) {
  addEventListener("error", onError, true);
  addEventListener("unhandledrejection", ({ reason }) => {
    report({ kind: "rejection", message: describe(reason), ...placeOf(reason) });
  });
  addEventListener("securitypolicyviolation", onViolation, true);
  watchFetch();
  watchXMLHttpRequest();
  watchResources();
}
document.currentScript?.remove();
