// The classes of elements, and what those do that load something.

import {
  type Element,
  HTMLElement,
  activate,
  attributeChanged,
  defineAccessors,
  inertScripts,
  reflectFlags,
  reflectTexts,
} from "./element";
import { fire } from "./events";
import {
  HTMLButtonElement,
  HTMLFormElement,
  HTMLInputElement,
  HTMLOptionElement,
  HTMLSelectElement,
  HTMLTextAreaElement,
} from "./forms";
import { type Answer, type Bag, guarded, host, scope } from "./native";
import { location } from "./navigation";
import { ask, send } from "./network";
import { type Node, childrenOf, connected, create } from "./node";
import { schedule } from "./clock";
import { URL, absolute, urlParts } from "./url";

const addressOf = (element: Element, name: string): string =>
  element.hasAttribute(name) ? absolute(element.getAttribute(name)) : "";

/** Requests an address, and fires load or error. */
function load(element: Element, kind: string, url: string, use?: (body: string) => void, blocks = false): void {
  const receive = (answer: Answer): void => {
    const failed = answer.fail || answer.status >= 400;
    if (!failed) use?.(answer.body);
    fire(element, failed ? "error" : "load");
  };
  if (blocks) receive(ask(kind, url, {}));
  else send(kind, url, {}, receive);
}

export function runAsScript(script: Node, run: () => void): void {
  const page = scope.document as Bag;
  const outer = page.currentScript;
  page.currentScript = script;
  guarded(run);
  page.currentScript = outer;
}

/** Runs a script element, once. One that blocks is fetched at once, as the parser waits for it. */
export function startScript(script: Element, blocks: boolean): void {
  const isJavaScript = /^(|module|(text|application)\/(java|ecma)script)$/i.test(script.getAttribute("type") ?? "");
  const url = addressOf(script, "src");
  if (inertScripts.has(script) || !isJavaScript || (!url && !script.textContent)) return;
  inertScripts.add(script);
  const run = (code: string): void => runAsScript(script, () => host.evaluate(code, url || "inline script"));
  if (url) load(script, "script", url, run, blocks);
  else run(script.textContent);
}

class HTMLScriptElement extends HTMLElement {
  get text(): string {
    return this.textContent;
  }
  set text(code: string) {
    this.textContent = code;
  }

  override [attributeChanged](name: string): void {
    if (name === "src" && this.isConnected) startScript(this, false);
  }

  override [connected](): void {
    startScript(this, false);
  }
}

class HTMLImageElement extends HTMLElement {
  #requested = false;

  override [attributeChanged](name: string): void {
    if (name !== "src" || !this.getAttribute("src")) return;
    this.#requested = true;
    load(this, "image", addressOf(this, "src"));
  }

  override [connected](): void {
    if (!this.#requested) this[attributeChanged]("src");
  }
}

class HTMLIFrameElement extends HTMLElement {
  override [attributeChanged](name: string): void {
    if (name === "src" && this.isConnected) this[connected]();
  }

  override [connected](): void {
    if (this.getAttribute("src")) load(this, "iframe", addressOf(this, "src"));
    else schedule(0, () => fire(this, "load"));
  }
}

class HTMLLinkElement extends HTMLElement {
  override [connected](): void {
    if (this.matches("[rel=stylesheet][href]")) load(this, "stylesheet", addressOf(this, "href"));
  }
}

class HTMLAnchorElement extends HTMLElement {
  get text(): string {
    return this.textContent;
  }

  override [activate](dispatch: () => boolean): void {
    if (dispatch() && this.getAttribute("href")?.startsWith("#")) location.assign(this.getAttribute("href"));
  }

  override toString(): string {
    return addressOf(this, "href");
  }
}

class HTMLTemplateElement extends HTMLElement {
  readonly #content = create(11, "");

  get content(): Node {
    this.#content.append(...childrenOf(this));
    return this.#content;
  }

  override [connected](): void {}
}

/** Plays nothing, but tells its listeners. */
class HTMLMediaElement extends HTMLElement {
  currentTime = 0;
  duration = NaN;
  paused = true;
  ended = false;
  muted = false;
  volume = 1;

  async play(): Promise<void> {
    this.#turn(false, ["play", "playing"]);
  }
  pause(): void {
    this.#turn(true, ["pause"]);
  }

  #turn(paused: boolean, types: string[]): void {
    if (paused !== this.paused) schedule(0, () => types.forEach((type) => fire(this, type)));
    this.paused = paused;
  }
}

const byTag = new Map<string, typeof HTMLElement>();
/** By global name. */
export const elementClasses: Record<string, typeof HTMLElement> = { HTMLElement, HTMLMediaElement };

function register(
  kind: string,
  tags: string,
  made: typeof HTMLElement = class extends HTMLElement {},
): typeof HTMLElement {
  const name = `HTML${kind}Element`;
  elementClasses[name] = Object.defineProperty(made, "name", { value: name });
  tags.split(" ").forEach((tag) => byTag.set(tag, made));
  return made;
}

export const classOfTag = (tag: string): typeof HTMLElement => byTag.get(tag) ?? HTMLElement;

const tagNamed = {
  Script: HTMLScriptElement,
  IFrame: HTMLIFrameElement,
  Link: HTMLLinkElement,
  Template: HTMLTemplateElement,
  Form: HTMLFormElement,
  Input: HTMLInputElement,
  Button: HTMLButtonElement,
  Select: HTMLSelectElement,
  TextArea: HTMLTextAreaElement,
  Option: HTMLOptionElement,
  Video: class extends HTMLMediaElement {},
  Audio: class extends HTMLMediaElement {},
};
Object.entries(tagNamed).forEach(([kind, made]) => register(kind, kind.toLowerCase(), made));
"Html Head Body Title Div Span Table LI Canvas".split(" ").forEach((kind) => register(kind, kind.toLowerCase()));
Object.entries({ Paragraph: "p", Heading: "h1 h2 h3 h4 h5 h6", UList: "ul", OList: "ol" }).forEach(([kind, tags]) =>
  register(kind, tags),
);

reflectTexts(register("Anchor", "a", HTMLAnchorElement), "name type rel target download");
reflectTexts(register("Image", "img", HTMLImageElement), "name alt crossOrigin referrerPolicy");
reflectTexts(register("Meta", "meta"), "name content");
reflectTexts(register("Style", "style"), "type media");
reflectTexts(register("Label", "label"), "htmlFor");
reflectTexts(HTMLScriptElement, "type charset crossOrigin integrity referrerPolicy");
reflectTexts(HTMLLinkElement, "type rel media as crossOrigin integrity");
reflectTexts(HTMLIFrameElement, "name width height allow");
reflectFlags(HTMLScriptElement, "async defer noModule");

const setAttribute = (element: Element, name: string, value: unknown): void => element.setAttribute(name, value);
for (const owner of [HTMLScriptElement, HTMLImageElement, HTMLIFrameElement, HTMLMediaElement]) {
  defineAccessors<Element>(owner, "src", addressOf, setAttribute);
}
for (const owner of [HTMLAnchorElement, HTMLLinkElement])
  defineAccessors<Element>(owner, "href", addressOf, setAttribute);
defineAccessors(HTMLImageElement, "width height", (image, name) => Number(image.getAttribute(name)), setAttribute);
defineAccessors(
  HTMLAnchorElement,
  urlParts.slice(1).join(" "),
  (link, part) => (URL.canParse(link) ? new URL(link)[part as "host"] : ""),
  (link, part, value) => link.setAttribute("href", Object.assign(new URL(link), { [part]: value })),
);
