import { type Event, EventTarget, eventParent } from "./events";
import { changed } from "./mutations";
import { DOMException, scope, tree } from "./native";

const [ELEMENT, TEXT, COMMENT, DOCUMENT, FRAGMENT] = [1, 3, 8, 9, 11];

/** The key of a node's number in the native tree. */
export const handle = Symbol("handle");
/** The key of the method that is called when a node enters the page. */
export const connected = Symbol("connected");

const wrappers = new Map<number, Node>();

/** The classes live in files that build on this one, so they sign in here. */
export const classes = { of: (_type: number, _name: string): new (number: number) => Node => Node };

export function wrap(number: number): Node | null {
  return number === 0 ? null : (wrappers.get(number) ?? new (classes.of(tree.Type(number), tree.Data(number)))(number));
}

export const create = (type: number, data: string): Node => new (classes.of(type, data))(tree.Create(type, data));

export class NodeList<T> extends Array<T> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  item(index: number): T | null {
    return this[index] ?? null;
  }
}

export const listOf = <T>(items: Iterable<T>): NodeList<T> => Object.setPrototypeOf(Array.from(items), NodeList.prototype) as NodeList<T>;

export function bySelector<T>(selector: string, query: () => T): T {
  try {
    return query();
  } catch {
    throw new DOMException(`'${selector}' is not a selector that the sandbox knows.`, "SyntaxError");
  }
}

function toFragment(items: unknown[]): Node {
  const fragment = create(FRAGMENT, "");
  items.forEach((item) => fragment.appendChild(item instanceof Node ? item : create(TEXT, String(item))));
  return fragment;
}

const quoted = (text: string): string => `"${String(text).replace(/["\\]/g, "\\$&")}"`;

export class Node extends EventTarget {
  static readonly ELEMENT_NODE = ELEMENT;
  static readonly TEXT_NODE = TEXT;
  static readonly COMMENT_NODE = COMMENT;
  static readonly DOCUMENT_NODE = DOCUMENT;
  readonly [handle]: number;

  constructor(number: number) {
    super();
    this[handle] = number;
    wrappers.set(number, this);
  }

  override [eventParent](event: Event): EventTarget | null {
    return this.parentNode ?? (this === scope.document && event.type !== "load" ? (scope as unknown as EventTarget) : null);
  }

  [connected](): void {
    this.children.forEach((child) => child[connected]());
  }

  get nodeType(): number { return tree.Type(this[handle]); }
  get nodeName(): string { return { [TEXT]: "#text", [COMMENT]: "#comment", [DOCUMENT]: "#document" }[this.nodeType] ?? tree.Data(this[handle]).toUpperCase(); }
  get ownerDocument(): unknown { return this.nodeType === DOCUMENT ? null : scope.document; }
  get parentNode(): Node | null { return wrap(tree.Parent(this[handle])); }
  get parentElement(): Node | null { return this.parentNode?.nodeType === ELEMENT ? this.parentNode : null; }
  get firstChild(): Node | null { return wrap(tree.First(this[handle])); }
  get lastChild(): Node | null { return wrap(tree.Last(this[handle])); }
  get nextSibling(): Node | null { return wrap(tree.Next(this[handle])); }
  get previousSibling(): Node | null { return wrap(tree.Previous(this[handle])); }
  get children(): NodeList<Node> { return listOf(this.childNodes.filter((child) => child.nodeType === ELEMENT)); }
  get childElementCount(): number { return this.children.length; }
  get firstElementChild(): Node | null { return this.children.item(0); }
  get lastElementChild(): Node | null { return this.children.pop() ?? null; }
  get nextElementSibling(): Node | null { return this.#nearestElement("nextSibling"); }
  get previousElementSibling(): Node | null { return this.#nearestElement("previousSibling"); }
  get isConnected(): boolean { return this.getRootNode() === scope.document; }
  get nodeValue(): string | null { return null; }

  get childNodes(): NodeList<Node> {
    const children = listOf<Node>([]);
    for (let child = this.firstChild; child; child = child.nextSibling) children.push(child);
    return children;
  }

  get textContent(): string {
    return this.childNodes.map((child) => (child.nodeType === COMMENT ? "" : child.textContent)).join("");
  }

  set textContent(text: string | null) {
    this.replaceChildren(...(text === null || text === "" ? [] : [String(text)]));
  }

  #nearestElement(direction: "nextSibling" | "previousSibling"): Node | null {
    let sibling = this[direction];
    while (sibling && sibling.nodeType !== ELEMENT) sibling = sibling[direction];
    return sibling;
  }

  getRootNode(): Node { return this.parentNode?.getRootNode() ?? this; }
  hasChildNodes(): boolean { return this.firstChild !== null; }
  contains(other: Node | null): boolean { return Boolean(other) && (other === this || this.contains(other?.parentNode ?? null)); }

  insertBefore(child: Node, before: Node | null): Node {
    if (!(child instanceof Node)) throw new TypeError("The value to insert is not a Node.");
    if (child.contains(this)) throw new DOMException("The new child contains the parent.", "HierarchyRequestError");
    if (before && before.parentNode !== this) throw new DOMException("The reference node is not a child of this node.", "NotFoundError");
    const next = before === child ? child.nextSibling : before;
    const addedNodes = child.nodeType === FRAGMENT ? child.childNodes : [child];
    for (const node of addedNodes) {
      node.remove();
      tree.Insert(this[handle], node[handle], next?.[handle] ?? 0);
    }
    if (addedNodes.length > 0) changed({ type: "childList", target: this, addedNodes });
    if (this.isConnected) addedNodes.forEach((node) => node[connected]());
    return child;
  }

  removeChild(child: Node): Node {
    if (child.parentNode !== this) throw new DOMException("The node is not a child of this node.", "NotFoundError");
    tree.Detach(child[handle]);
    changed({ type: "childList", target: this, removedNodes: [child] });
    return child;
  }

  replaceChild(child: Node, old: Node): Node {
    this.insertBefore(child, old);
    return this.removeChild(old);
  }

  replaceChildren(...items: unknown[]): void {
    this.childNodes.forEach((child) => child.remove());
    this.append(...items);
  }

  replaceWith(...items: unknown[]): void { this.parentNode?.replaceChild(toFragment(items), this); }
  appendChild(child: Node): Node { return this.insertBefore(child, null); }
  append(...items: unknown[]): void { this.appendChild(toFragment(items)); }
  prepend(...items: unknown[]): void { this.insertBefore(toFragment(items), this.firstChild); }
  before(...items: unknown[]): void { this.parentNode?.insertBefore(toFragment(items), this); }
  after(...items: unknown[]): void { this.parentNode?.insertBefore(toFragment(items), this.nextSibling); }
  remove(): void { this.parentNode?.removeChild(this); }

  cloneNode(deep = false): Node {
    const copy = create(this.nodeType, tree.Data(this[handle]));
    Array.from(tree.AttributeNames(this[handle]), (name) => tree.SetAttribute(copy[handle], name, tree.Attribute(this[handle], name)));
    if (deep) copy.append(...this.childNodes.map((child) => child.cloneNode(true)));
    return copy;
  }

  querySelectorAll(selector: string): NodeList<Node> {
    return listOf(Array.from(bySelector(selector, () => tree.Select(this[handle], String(selector))), (number) => wrap(number) as Node));
  }

  querySelector(selector: string): Node | null { return this.querySelectorAll(selector).item(0); }
  getElementById(id: string): Node | null { return this.querySelector(`[id=${quoted(id)}]`); }
  getElementsByName(name: string): NodeList<Node> { return this.querySelectorAll(`[name=${quoted(name)}]`); }
  getElementsByTagName(tag: string): NodeList<Node> { return this.querySelectorAll(tag.replace(/:/g, "\\:")); }

  getElementsByClassName(names: string): NodeList<Node> {
    return this.querySelectorAll(names.trim().split(/\s+/).map((name) => `[class~=${quoted(name)}]`).join(""));
  }
}

export class Text extends Node {
  get data(): string { return tree.Data(this[handle]); }

  set data(text: string) {
    const oldValue = this.data;
    tree.SetData(this[handle], String(text));
    changed({ type: "characterData", target: this, oldValue });
  }

  override get nodeValue(): string { return this.data; }
  override set nodeValue(text: string) { this.data = text; }
  override get textContent(): string { return this.data; }
  override set textContent(text: string) { this.data = text; }
}

export class DocumentFragment extends Node {
  override get nodeType(): number { return FRAGMENT; }
}
