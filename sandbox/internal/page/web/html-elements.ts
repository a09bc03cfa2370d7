// The elements that do more than hold attributes.

import { Element, activate, attributeChanged, defineAccessors, inertScripts } from "./element";
import { fire } from "./events";
import { type Bag, guarded, host, scope } from "./native";
import { send } from "./network";
import { type Node, connected } from "./node";
import { URL, absolute, urlParts } from "./url";

export class HTMLElement extends Element {}

/** Requests what src names, and fires load or error. */
function load(element: Element, kind: string, use?: (body: string, url: string) => void): void {
  const url = absolute(element.getAttribute("src"));
  send(kind, url, {}, (answer) => {
    const failed = answer.fail || answer.status >= 400;
    if (!failed) use?.(answer.body, url);
    fire(element, failed ? "error" : "load");
  });
}

export function runAsScript(script: Node, run: () => void): void {
  const page = scope.document as Bag;
  const outer = page.currentScript;
  page.currentScript = script;
  guarded(run);
  page.currentScript = outer;
}

class HTMLScriptElement extends HTMLElement {
  get text(): string { return this.textContent; }
  set text(code: string) { this.textContent = code; }

  override [attributeChanged](name: string): void {
    if (name === "src" && this.isConnected) this[connected]();
  }

  override [connected](): void {
    const isJavaScript = /^(|module|(text|application)\/(java|ecma)script)$/i.test(this.getAttribute("type") ?? "");
    if (inertScripts.has(this) || !isJavaScript || (!this.hasAttribute("src") && !this.text)) return;
    inertScripts.add(this);
    const run = (code: string, name: string): void => runAsScript(this, () => host.evaluate(code, name));
    if (this.hasAttribute("src")) load(this, "script", run);
    else run(this.text, "inline script");
  }
}

class HTMLImageElement extends HTMLElement {
  #requested = false;

  override [attributeChanged](name: string): void {
    if (name !== "src" || !this.getAttribute("src")) return;
    this.#requested = true;
    load(this, "image");
  }

  override [connected](): void {
    if (!this.#requested) this[attributeChanged]("src");
  }
}

class HTMLIFrameElement extends HTMLElement {
  override [connected](): void {
    if (this.getAttribute("src")) load(this, "iframe");
  }
}

class HTMLAnchorElement extends HTMLElement {
  get text(): string { return this.textContent; }
}

class HTMLFormElement extends HTMLElement {
  get elements(): Node[] { return this.querySelectorAll("input, select, textarea, button"); }

  submit(): void {
    send("form", this.getAttribute("action") ?? "", { method: (this.getAttribute("method") ?? "GET").toUpperCase() });
  }

  requestSubmit(): void {
    if (fire(this, "submit", { bubbles: true, cancelable: true })) this.submit();
  }
}

class HTMLInputElement extends HTMLElement {
  #value: string | undefined;
  #checked: boolean | undefined;

  get form(): HTMLFormElement | null { return this.closest("form") as HTMLFormElement | null; }
  get type(): string { return this.getAttribute("type") ?? (this.localName === "button" ? "submit" : "text"); }
  set type(type: string) { this.setAttribute("type", type); }
  get checked(): boolean { return this.#checked ?? this.hasAttribute("checked"); }
  set checked(on: boolean) { this.#checked = Boolean(on); }
  get value(): string { return this.#value ?? this.getAttribute("value") ?? (this.type === "checkbox" ? "on" : this.textContent); }
  set value(text: string) { this.#value = String(text ?? ""); }

  override [activate](dispatch: () => boolean): void {
    const was = this.checked;
    if (this.type === "checkbox" || this.type === "radio") this.checked = this.type === "radio" || !was;
    if (!dispatch()) this.checked = was;
    else if (this.type === "submit") this.form?.requestSubmit();
    if (this.checked !== was) ["input", "change"].forEach((type) => fire(this, type, { bubbles: true }));
  }
}

class HTMLSelectElement extends HTMLElement {
  #index: number | undefined;

  get options(): HTMLInputElement[] { return this.querySelectorAll("option") as unknown as HTMLInputElement[]; }
  get selectedIndex(): number { return this.#index ?? Math.max(0, this.options.findIndex((option) => option.hasAttribute("selected"))); }
  set selectedIndex(index: number) { this.#index = index; }
  get value(): string { return this.options[this.selectedIndex]?.value ?? ""; }
  set value(text: string) { this.#index = this.options.findIndex((option) => option.value === text); }
}

const addressOf = (element: Element, name: string): string => (element.hasAttribute(name) ? absolute(element.getAttribute(name)) : "");
defineAccessors(HTMLElement, "src href action", addressOf, (element, name, value) => element.setAttribute(name, value));
defineAccessors(HTMLAnchorElement, urlParts.slice(1).join(" "), (link, part) => (link.hasAttribute("href") ? new URL(addressOf(link, "href"))[part as "host"] : ""));

export const classByTag: Record<string, typeof HTMLElement> = {
  a: HTMLAnchorElement, script: HTMLScriptElement, img: HTMLImageElement, iframe: HTMLIFrameElement, form: HTMLFormElement,
  select: HTMLSelectElement, input: HTMLInputElement, textarea: HTMLInputElement, button: HTMLInputElement, option: HTMLInputElement,
};
