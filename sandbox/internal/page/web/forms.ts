import { type Element, HTMLElement, activate, defineAccessors, reflectFlags, reflectTexts } from "./element";
import { fire } from "./events";
import { type HTMLCollection, liveList } from "./lists";
import { type Bag } from "./native";
import { FormData, formEntries, send } from "./network";
import { select } from "./selectors";
import { URL, URLSearchParams, absolute } from "./url";

/** What a user or a script has changed, until the form is reset. */
const edits = new WeakMap<Element, { value?: string; checked?: boolean; index?: number }>();
const edit = (field: Element, change: Bag): void => void edits.set(field, { ...edits.get(field), ...change });

const fieldsOf = (form: Element): HTMLInputElement[] => select(form, "input, select, textarea, button");

export class HTMLFormElement extends HTMLElement {
  get elements(): object {
    return liveList(() => fieldsOf(this));
  }
  get length(): number {
    return fieldsOf(this).length;
  }
  get action(): string {
    return absolute(this.getAttribute("action") ?? "");
  }
  set action(address: string) {
    this.setAttribute("action", address);
  }
  get method(): string {
    return this.getAttribute("method")?.toLowerCase() === "post" ? "post" : "get";
  }
  set method(name: string) {
    this.setAttribute("method", name);
  }

  [formEntries](): [string, string][] {
    const counts = (field: HTMLInputElement): boolean =>
      field.hasAttribute("name") &&
      !field.hasAttribute("disabled") &&
      !/^(submit|button|reset|image)$/.test(field.type) &&
      (field.checked || !/^(checkbox|radio)$/.test(field.type));
    return fieldsOf(this)
      .filter(counts)
      .map((field) => [field.getAttribute("name") ?? "", field.value]);
  }

  submit(): void {
    const body = new URLSearchParams(new FormData(this));
    if (this.method === "post") send("form", this.action, { method: "POST", body });
    else send("form", Object.assign(new URL(this.action), { search: String(body) }), {});
  }

  requestSubmit(submitter: Element | null = null): void {
    if (fire(this, "submit", { bubbles: true, cancelable: true, submitter })) this.submit();
  }

  reset(): void {
    if (fire(this, "reset", { bubbles: true, cancelable: true }))
      fieldsOf(this).forEach((field) => edits.delete(field));
  }
}

// A form has its fields as members, by name.
Object.setPrototypeOf(
  HTMLFormElement.prototype,
  new Proxy(Object.create(HTMLElement.prototype) as object, {
    get(inherited, key, form: HTMLFormElement) {
      if (key in inherited || typeof key === "symbol" || form === HTMLFormElement.prototype)
        return Reflect.get(inherited, key, form);
      return (form.elements as HTMLCollection<Element>)[key as unknown as number];
    },
  }),
);

class Field extends HTMLElement {
  get form(): HTMLFormElement | null {
    return this.closest("form") as HTMLFormElement | null;
  }
  get defaultValue(): string {
    return this.getAttribute("value") ?? "";
  }
  get value(): string {
    return edits.get(this)?.value ?? this.defaultValue;
  }
  set value(text: string) {
    edit(this, { value: String(text ?? "") });
  }
}

export class HTMLButtonElement extends Field {
  get type(): string {
    return this.getAttribute("type")?.toLowerCase() ?? "submit";
  }
  set type(type: string) {
    this.setAttribute("type", type);
  }

  override [activate](dispatch: () => boolean): void {
    if (dispatch()) pressButton(this);
  }
}

function pressButton(button: HTMLButtonElement | HTMLInputElement): void {
  if (button.type === "submit") button.form?.requestSubmit(button);
  if (button.type === "reset") button.form?.reset();
}

export class HTMLInputElement extends Field {
  get type(): string {
    return this.getAttribute("type")?.toLowerCase() ?? "text";
  }
  set type(type: string) {
    this.setAttribute("type", type);
  }
  get checked(): boolean {
    return edits.get(this)?.checked ?? this.hasAttribute("checked");
  }

  set checked(on: boolean) {
    if (on) this.#radioGroup().forEach((other) => edit(other, { checked: false }));
    edit(this, { checked: Boolean(on) });
  }

  override get defaultValue(): string {
    return this.getAttribute("value") ?? (this.#isCheckable() ? "on" : "");
  }

  #isCheckable(): boolean {
    return this.type === "checkbox" || this.type === "radio";
  }

  #radioGroup(): HTMLInputElement[] {
    const name = this.getAttribute("name");
    if (this.type !== "radio" || !name) return [];
    const radios = select<HTMLInputElement>(this.form ?? this.getRootNode(), "input[type=radio]");
    return radios.filter((radio) => radio.getAttribute("name") === name);
  }

  override [activate](dispatch: () => boolean): void {
    const [was, rival] = [this.checked, this.#radioGroup().find((radio) => radio.checked)];
    if (this.#isCheckable()) this.checked = this.type === "radio" || !was;
    if (dispatch()) pressButton(this);
    else if (rival) rival.checked = true;
    else this.checked = was;
    if (this.checked !== was) ["input", "change"].forEach((type) => fire(this, type, { bubbles: true }));
  }
}

export class HTMLTextAreaElement extends Field {
  get type(): string {
    return "textarea";
  }
  override get defaultValue(): string {
    return this.textContent;
  }
}

const optionsOf = (list: Element | null): HTMLOptionElement[] => (list ? select(list, "option") : []);

export class HTMLSelectElement extends Field {
  get type(): string {
    return "select-one";
  }
  get options(): object {
    return liveList(() => optionsOf(this));
  }
  get selectedOptions(): object {
    return liveList(() => optionsOf(this).filter((option) => option.selected));
  }

  get selectedIndex(): number {
    return (
      edits.get(this)?.index ??
      Math.max(
        0,
        optionsOf(this).findIndex((option) => option.hasAttribute("selected")),
      )
    );
  }

  set selectedIndex(index: number) {
    edit(this, { index });
  }
  override get value(): string {
    return optionsOf(this)[this.selectedIndex]?.value ?? "";
  }
  override set value(text: string) {
    this.selectedIndex = optionsOf(this).findIndex((option) => option.value === String(text));
  }
}

export class HTMLOptionElement extends HTMLElement {
  get #list(): HTMLSelectElement | null {
    return this.closest("select") as HTMLSelectElement | null;
  }
  get index(): number {
    return optionsOf(this.#list).indexOf(this);
  }
  get text(): string {
    return this.textContent.trim();
  }
  set text(text: string) {
    this.textContent = text;
  }
  get value(): string {
    return this.getAttribute("value") ?? this.text;
  }
  set value(text: string) {
    this.setAttribute("value", text);
  }
  get selected(): boolean {
    return this.#list?.selectedIndex === this.index;
  }
  set selected(on: boolean) {
    if (this.#list && (on || this.selected)) this.#list.selectedIndex = on ? this.index : 0;
  }
}

reflectTexts(HTMLFormElement, "name target");
reflectTexts(Field, "name placeholder");
reflectFlags(Field, "disabled required readOnly multiple");
defineAccessors(HTMLInputElement, "defaultChecked", (field) => field.hasAttribute("checked"));
