import { type Element, parseFragment } from "./element";
import { CustomEvent } from "./events";
import { HTMLElement, classByTag } from "./html-elements";
import { scope, tree } from "./native";
import { location } from "./navigation";
import { DocumentFragment, Node, Text, classes, create, wrap } from "./node";
import { readCookies, writeCookie } from "./storage";
import { current } from "./url";

export class Document extends Node {
  readyState = "loading";
  referrer = "";
  visibilityState = "visible";
  hidden = false;
  characterSet = "UTF-8";
  compatMode = "CSS1Compat";
  currentScript: Node | null = null;
  activeElement = this.body;

  get documentElement(): Node | null { return this.firstElementChild; }
  get head(): Node | null { return this.querySelector("head"); }
  get body(): Node | null { return this.querySelector("body"); }
  get scripts(): Node[] { return this.querySelectorAll("script"); }
  get forms(): Node[] { return this.querySelectorAll("form"); }
  get images(): Node[] { return this.querySelectorAll("img"); }
  get links(): Node[] { return this.querySelectorAll("a[href]"); }
  get defaultView(): unknown { return scope; }
  get location(): object { return location; }
  set location(address: unknown) { location.assign(address); }
  get URL(): string { return current.url.href; }
  get baseURI(): string { return current.url.href; }
  get domain(): string { return current.url.hostname; }
  get cookie(): string { return readCookies(); }
  set cookie(text: string) { writeCookie(text); }
  get title(): string { return this.querySelector("title")?.textContent.replace(/\s+/g, " ").trim() ?? ""; }

  set title(text: string) {
    const title = this.querySelector("title") ?? this.head?.appendChild(this.createElement("title"));
    if (title) title.textContent = text;
  }

  createElement(tag: string): Element { return create(1, String(tag).toLowerCase()) as Element; }
  createElementNS(_namespace: string, tag: string): Element { return this.createElement(tag); }
  createTextNode(text: unknown): Node { return create(3, String(text)); }
  createComment(text: unknown): Node { return create(8, String(text)); }
  createDocumentFragment(): Node { return create(11, ""); }
  createEvent(): CustomEvent { return new CustomEvent(""); }
  hasFocus(): boolean { return true; }

  /** Appends to the body; the page is parsed before any script runs. */
  write(...html: string[]): void { this.body?.append(parseFragment(html.join(""), "body", true)); }
  writeln(...html: string[]): void { this.write(...html, "\n"); }
}

classes.of = (type, name) => {
  if (type === 1) return Object.keys(classByTag).includes(name) ? (classByTag[name] ?? HTMLElement) : HTMLElement;
  return { 3: Text, 8: Text, 9: Document, 11: DocumentFragment }[type] ?? Node;
};

export const parseDocument = (html: string): Document => wrap(tree.ParseDocument(html)) as Document;
