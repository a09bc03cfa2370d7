import { styleOf } from "./attributes";
import { advance, frameGlobals, schedule, timerGlobals } from "./clock";
import { Document, parseDocument } from "./document";
import { Element, inertScripts } from "./element";
import { encodingGlobals, structuredClone } from "./encoding";
import { AbortController, AbortSignal, CustomEvent, Event, EventTarget, KeyboardEvent, MouseEvent, fire } from "./events";
import { HTMLElement, classByTag, runAsScript } from "./html-elements";
import { formatLog } from "./inspect";
import { MutationObserver } from "./mutations";
import { DOMException, host, scope } from "./native";
import { history, location } from "./navigation";
import { Blob, FormData, Headers, Request, Response, XMLHttpRequest, fetch, send } from "./network";
import { DocumentFragment, Node, NodeList, Text, connected } from "./node";
import { createStorage } from "./storage";
import { URL, URLSearchParams, current } from "./url";

function createConsole(): object {
  const at = (level: string) => (...args: unknown[]) => host.log(level, formatLog(args));
  const own = ["log", "info", "debug", "warn", "error"].map((level) => [level, at(level)]);
  const asLog = ["trace", "dir", "table", "group", "groupCollapsed"].map((name) => [name, at("log")]);
  const silent = ["groupEnd", "time", "timeEnd", "count", "clear"].map((name) => [name, () => undefined]);
  return Object.fromEntries([...own, ...asLog, ...silent]) as object;
}

/** Installs what pages and edge workers have in common. */
export function installWorkerGlobals(): void {
  Object.assign(scope, timerGlobals, encodingGlobals, {
    self: scope, console: createConsole(), fetch, Headers, Request, Response, Blob, FormData, URL, URLSearchParams,
    Event, EventTarget, AbortController, AbortSignal, DOMException,
  });
}

function dialog<T>(kind: string, answer: T): (message?: unknown) => T {
  return (message = "") => {
    host.log(kind, String(message));
    return answer;
  };
}

const viewport = { width: 1280, height: 720 };

function createNavigator(): object {
  return {
    userAgent: "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36",
    appName: "Netscape", appVersion: "5.0", platform: "Linux x86_64", vendor: "Google Inc.", language: "en-US", languages: ["en-US", "en"],
    cookieEnabled: true, onLine: true, doNotTrack: null, maxTouchPoints: 0, plugins: [], javaEnabled: () => false,
    sendBeacon(url: unknown, body?: unknown) {
      send("beacon", url, { method: "POST", body });
      return true;
    },
  };
}

function scrollTo(x: number | { left?: number; top?: number }, y = 0): void {
  const [left = 0, top = 0] = typeof x === "object" ? [x.left, x.top] : [x, y];
  Object.assign(scope, { scrollX: left, scrollY: top, pageXOffset: left, pageYOffset: top });
  schedule(0, () => fire(scope.document as Document, "scroll", { bubbles: true }));
}

class Window extends EventTarget {}

/** Installs the window, with an empty document until a page is opened. */
export function installWindow(): void {
  Object.setPrototypeOf(scope, Window.prototype);
  Object.defineProperty(scope, "location", { get: () => location, set: location.assign, enumerable: true });
  const plainEvents = "UIEvent FocusEvent InputEvent MessageEvent PopStateEvent HashChangeEvent ErrorEvent".split(" ").map((name) => [name, Event]);
  const elementClasses = Object.values(classByTag).map((each) => [each.name.replace(/^_/, ""), each]);
  Object.assign(scope, frameGlobals, Object.fromEntries([...plainEvents, ...elementClasses]), {
    window: scope, top: scope, parent: scope, frames: scope, opener: null, name: "", isSecureContext: true,
    document: parseDocument(""), history, navigator: createNavigator(), localStorage: createStorage(), sessionStorage: createStorage(),
    screen: { ...viewport, availWidth: viewport.width, availHeight: viewport.height, colorDepth: 24, pixelDepth: 24 },
    innerWidth: viewport.width, innerHeight: viewport.height, outerWidth: viewport.width, outerHeight: viewport.height,
    devicePixelRatio: 1, scrollX: 0, scrollY: 0, pageXOffset: 0, pageYOffset: 0, scrollTo, scroll: scrollTo,
    alert: dialog("alert", undefined), confirm: dialog("confirm", true), prompt: dialog("prompt", null),
    open: (url: unknown) => send("window", url, {}) ?? null,
    postMessage(data: unknown) {
      const message = { data: structuredClone(data), origin: current.url.origin, source: scope };
      schedule(0, () => fire(scope, "message", message));
    },
    getComputedStyle: (element: Element) => styleOf(element, { display: "block", visibility: "visible" }),
    matchMedia: (media: string) => Object.assign(new EventTarget(), { media, matches: false, addListener: () => undefined }),
    Image: function Image() { return (scope.document as Document).createElement("img"); },
    DOMParser: class { parseFromString = parseDocument; },
    Window, Document, Node, NodeList, HTMLCollection: NodeList, Text, DocumentFragment, Element, HTMLElement,
    CustomEvent, MouseEvent, PointerEvent: MouseEvent, KeyboardEvent, MutationObserver, XMLHttpRequest,
  });
}

/**
 * Loads a page. The library runs where the page names it, or else at the end of the head,
 * so that it sees what the head's scripts set up.
 */
export async function openPage(html: string, url: string, runLibrary: () => void): Promise<void> {
  current.url = new URL(url);
  const page = parseDocument(html);
  scope.document = page;
  const embed = page.querySelector('script[src*="launch-EN"], script[src$="launch.js"]') ?? page.head?.appendChild(page.createElement("script"));
  if (embed) inertScripts.add(embed);
  for (const element of page.querySelectorAll("script, img, iframe")) {
    if (element === embed) runAsScript(element, runLibrary);
    else element[connected]();
  }
  for (const [state, target, type] of [["interactive", page, "DOMContentLoaded"], ["complete", scope, "load"]] as const) {
    await advance(0);
    page.readyState = state;
    fire(page, "readystatechange");
    fire(target, type, { bubbles: target === page });
  }
  fire(scope, "pageshow");
}
