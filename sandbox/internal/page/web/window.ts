import { AbortController, AbortSignal } from "./abort";
import { frameGlobals, schedule, timerGlobals } from "./clock";
import { structuredClone } from "./clone";
import { createConsole } from "./console";
import { crypto } from "./crypto";
import { Document, HTMLDocument, parseDocument } from "./document";
import { Element } from "./element";
import { TextDecoder, TextEncoder, atob, btoa } from "./encoding";
import { DOMException, reportError } from "./errors";
import { Event, EventTarget, eventClasses, fire, handlerNames } from "./events";
import { classOfTag, elementClasses } from "./html-elements";
import { IntersectionObserver } from "./intersections";
import { installIntl } from "./intl";
import { HTMLCollection, NodeList } from "./lists";
import { matchMedia } from "./media";
import { MessageChannel, postMessage } from "./messages";
import { MutationObserver } from "./mutations";
import { host, scope } from "./native";
import { history, location } from "./navigation";
import { Blob, FormData, Headers, Request, Response, fetch, send } from "./network";
import { Comment, DocumentFragment, Node, Text } from "./node";
import { performance } from "./performance";
import { Storage, createStorage } from "./storage";
import { getComputedStyle } from "./styles";
import { URL, URLSearchParams } from "./url";
import { XMLHttpRequest } from "./xhr";

/** Installs what pages and edge workers have in common. */
export function installWorkerGlobals(): void {
  Object.assign(scope, timerGlobals, {
    self: scope,
    console: createConsole(),
    performance,
    crypto,
    structuredClone,
    atob,
    btoa,
    TextEncoder,
    TextDecoder,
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
  const { left = 0, top = 0 } = typeof x === "object" ? x : { left: x, top: y };
  Object.assign(scope, { scrollX: left, scrollY: top, pageXOffset: left, pageYOffset: top });
  schedule(0, () => fire(scope.document as Document, "scroll", { bubbles: true }));
}

function open(url: unknown): null {
  send("window", url, {});
  return null;
}

function Image(width?: number, height?: number): Element {
  const image = (scope.document as Document).createElement("img");
  if (width !== undefined) image.setAttribute("width", width);
  if (height !== undefined) image.setAttribute("height", height);
  return image;
}
Image.prototype = classOfTag("img").prototype;

class DOMParser {
  parseFromString(html: string): Document {
    return parseDocument(html);
  }
}

class Window extends EventTarget {
  override get [Symbol.toStringTag](): string {
    return "Window";
  }
}

function installClasses(): void {
  Object.assign(scope, eventClasses, elementClasses, {
    Comment,
    DOMParser,
    Document,
    DocumentFragment,
    Element,
    HTMLCollection,
    HTMLDocument,
    Image,
    IntersectionObserver,
    MessageChannel,
    MutationObserver,
    Node,
    NodeList,
    Storage,
    Text,
    Window,
    XMLHttpRequest,
  });
}

function installViewport(): void {
  const { width, height } = viewport;
  Object.assign(scope, {
    screen: { width, height, availWidth: width, availHeight: height, colorDepth: 24, pixelDepth: 24 },
    innerWidth: width,
    innerHeight: height,
    outerWidth: width,
    outerHeight: height,
    devicePixelRatio: 1,
    scrollX: 0,
    scrollY: 0,
    pageXOffset: 0,
    pageYOffset: 0,
    scrollTo,
    scroll: scrollTo,
    getComputedStyle,
    matchMedia,
  });
}

/** Installs the window, with an empty document until a page is opened. */
export function installWindow(): void {
  Object.setPrototypeOf(scope, Window.prototype);
  Reflect.deleteProperty(scope, Symbol.toStringTag);
  Object.defineProperty(scope, "location", { get: () => location, set: location.assign, enumerable: true });
  for (const name of [...handlerNames, "onmessage", "onpopstate", "onhashchange", "onbeforeunload", "onpagehide"]) {
    scope[name] = null;
  }
  installClasses();
  installViewport();
  Object.assign(scope, frameGlobals, {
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
    alert: dialog("alert", undefined),
    confirm: dialog("confirm", true),
    prompt: dialog("prompt", null),
    open,
    postMessage,
    reportError,
  });
}
