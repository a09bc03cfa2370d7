import { AbortController, AbortSignal } from "./abort";
import { frameGlobals, schedule, timerGlobals } from "./clock";
import { Document, HTMLDocument, parseDocument } from "./document";
import { Element } from "./element";
import { encodingGlobals } from "./encoding";
import { Event, EventTarget, eventClasses, fire, handlerNames } from "./events";
import { classOfTag, elementClasses } from "./html-elements";
import { formatLog } from "./inspect";
import { IntersectionObserver } from "./intersections";
import { installIntl } from "./intl";
import { HTMLCollection, NodeList } from "./lists";
import { MessageChannel, postMessage } from "./messages";
import { MutationObserver } from "./mutations";
import { DOMException, host, reportError, scope } from "./native";
import { history, location } from "./navigation";
import { Blob, FormData, Headers, Request, Response, fetch, send } from "./network";
import { Comment, DocumentFragment, Node, Text } from "./node";
import { Storage, createStorage } from "./storage";
import { getComputedStyle, matchMedia } from "./styles";
import { URL, URLSearchParams } from "./url";
import { XMLHttpRequest } from "./xhr";

function createConsole(): object {
  const at =
    (level: string) =>
    (...args: unknown[]) =>
      host.log(level, formatLog(args));
  const own = ["log", "info", "debug", "warn", "error"].map((level) => [level, at(level)]);
  const asLog = ["trace", "dir", "table", "group", "groupCollapsed"].map((name) => [name, at("log")]);
  const silent = ["groupEnd", "time", "timeEnd", "count", "clear"].map((name) => [name, () => undefined]);
  const assert = (holds: unknown, ...args: unknown[]): void =>
    void (holds || at("error")("Assertion failed:", ...args));
  return { ...Object.fromEntries([...own, ...asLog, ...silent]), assert } as object;
}

/** Installs what pages and edge workers have in common. */
export function installWorkerGlobals(): void {
  Object.assign(scope, timerGlobals, encodingGlobals, {
    self: scope,
    console: createConsole(),
    fetch,
    Headers,
    Request,
    Response,
    Blob,
    FormData,
    URL,
    URLSearchParams,
    Event,
    EventTarget,
    AbortController,
    AbortSignal,
    DOMException,
  });
  installIntl();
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
    appName: "Netscape",
    appVersion: "5.0",
    platform: "Linux x86_64",
    vendor: "Google Inc.",
    language: "en-US",
    languages: ["en-US", "en"],
    cookieEnabled: true,
    onLine: true,
    doNotTrack: null,
    maxTouchPoints: 0,
    plugins: [],
    javaEnabled: () => false,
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

function Image(width?: number, height?: number): Element {
  const size = Object.entries({ width, height }).filter(([, value]) => value !== undefined);
  return Object.assign((scope.document as Document).createElement("img"), Object.fromEntries(size));
}
Image.prototype = classOfTag("img").prototype;

class Window extends EventTarget {
  override get [Symbol.toStringTag](): string {
    return "Window";
  }
}

/** Installs the window, with an empty document until a page is opened. */
export function installWindow(): void {
  Object.setPrototypeOf(scope, Window.prototype);
  Reflect.deleteProperty(scope, Symbol.toStringTag);
  Object.defineProperty(scope, "location", { get: () => location, set: location.assign, enumerable: true });
  const handlers = `${handlerNames} onmessage onpopstate onhashchange onbeforeunload onpagehide`.split(" ");
  Object.assign(
    scope,
    frameGlobals,
    eventClasses,
    elementClasses,
    Object.fromEntries(handlers.map((name) => [name, null])),
    {
      window: scope,
      top: scope,
      parent: scope,
      frames: scope,
      opener: null,
      name: "",
      isSecureContext: true,
      document: parseDocument(""),
      history,
      navigator: createNavigator(),
      localStorage: createStorage(),
      sessionStorage: createStorage(),
      screen: { ...viewport, availWidth: viewport.width, availHeight: viewport.height, colorDepth: 24, pixelDepth: 24 },
      innerWidth: viewport.width,
      innerHeight: viewport.height,
      outerWidth: viewport.width,
      outerHeight: viewport.height,
      devicePixelRatio: 1,
      scrollX: 0,
      scrollY: 0,
      pageXOffset: 0,
      pageYOffset: 0,
      scrollTo,
      scroll: scrollTo,
      alert: dialog("alert", undefined),
      confirm: dialog("confirm", true),
      prompt: dialog("prompt", null),
      open: (url: unknown) => send("window", url, {}) ?? null,
      postMessage,
      getComputedStyle,
      matchMedia,
      reportError,
      Image,
      DOMParser: class {
        parseFromString = parseDocument;
      },
      Window,
      Document,
      HTMLDocument,
      Node,
      NodeList,
      HTMLCollection,
      Text,
      Comment,
      DocumentFragment,
      Element,
      IntersectionObserver,
      MessageChannel,
      MutationObserver,
      Storage,
      XMLHttpRequest,
    },
  );
}
