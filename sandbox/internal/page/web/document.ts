import { readCookies, writeCookie } from "./cookies";
import { type Element, parseFragment } from "./element";
import { CustomEvent } from "./events";
import { classOfTag } from "./html-elements";
import { liveList } from "./lists";
import { scope, tree } from "./native";
import { location } from "./navigation";
import { Comment, DocumentFragment, Node, Text, create, setClassFinder, wrap } from "./node";
import { COMMENT_NODE, DOCUMENT_FRAGMENT_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "./node-types";
import { select } from "./selectors";
import { current } from "./url";

/** Where document.write writes while one of the page's own scripts runs. */
export const parser = { parent: null as Node | null };

export class Document extends Node {
  readyState = "loading";
  referrer = "";
  visibilityState = "visible";
  hidden = false;
  characterSet = "UTF-8";
  compatMode = "CSS1Compat";
  currentScript: Node | null = null;
  activeElement = this.body;

  get documentElement(): Node | null {
    return this.firstElementChild;
  }
  get head(): Node | null {
    return this.querySelector("head");
  }
  get body(): Node | null {
    return this.querySelector("body");
  }
  get scripts(): object {
    return liveList(() => select(this, "script"));
  }
  get forms(): object {
    return liveList(() => select(this, "form"));
  }
  get images(): object {
    return liveList(() => select(this, "img"));
  }
  get links(): object {
    return liveList(() => select(this, "a[href]"));
  }
  get scrollingElement(): Node | null {
    return this.documentElement;
  }
  override get textContent(): never {
    return null as never;
  }
  get defaultView(): unknown {
    return scope;
  }
  get location(): object {
    return location;
  }
  set location(url: unknown) {
    location.assign(url);
  }
  get URL(): string {
    return current.url.href;
  }
  get baseURI(): string {
    return current.url.href;
  }
  get domain(): string {
    return current.url.hostname;
  }
  get cookie(): string {
    return readCookies();
  }
  set cookie(text: string) {
    writeCookie(text);
  }
  get title(): string {
    return this.querySelector("title")?.textContent.replace(/\s+/g, " ").trim() ?? "";
  }

  set title(text: string) {
    const title = this.querySelector("title") ?? this.head?.appendChild(this.createElement("title"));
    if (title) title.textContent = text;
  }

  createElement(tag: string): Element {
    return create(ELEMENT_NODE, String(tag).toLowerCase()) as Element;
  }
  createElementNS(_namespace: string, tag: string): Element {
    return this.createElement(tag);
  }
  createTextNode(text: unknown): Node {
    return create(TEXT_NODE, String(text));
  }
  createComment(text: unknown): Node {
    return create(COMMENT_NODE, String(text));
  }
  createDocumentFragment(): Node {
    return create(DOCUMENT_FRAGMENT_NODE, "");
  }
  createEvent(): CustomEvent {
    return new CustomEvent("");
  }
  importNode(node: Node, deep = false): Node {
    return node.cloneNode(deep);
  }
  hasFocus(): boolean {
    return true;
  }

  write(...html: string[]): void {
    (parser.parent ?? this.body)?.append(parseFragment(html.join(""), "body", { runScripts: true }));
  }
  writeln(...html: string[]): void {
    this.write(...html, "\n");
  }
}

export class HTMLDocument extends Document {}

setClassFinder((type, name) => {
  switch (type) {
    case ELEMENT_NODE:
      return classOfTag(name);
    case TEXT_NODE:
      return Text;
    case COMMENT_NODE:
      return Comment;
    case DOCUMENT_NODE:
      return HTMLDocument;
    case DOCUMENT_FRAGMENT_NODE:
      return DocumentFragment;
    default:
      return Node;
  }
});

export const parseDocument = (html: string): Document => wrap(tree.ParseDocument(html)) as Document;
