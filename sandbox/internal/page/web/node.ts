import { type Event, EventTarget, eventParent } from "./events";
import { NodeList, fixedList, liveList } from "./lists";
import { changed } from "./mutations";
import { DOMException, requireNode, scope, tree } from "./native";
import { select, selectFirst } from "./selectors";

const [ELEMENT, TEXT, COMMENT, DOCUMENT, FRAGMENT] = [1, 3, 8, 9, 11];
const fixedNames: Record<number, string> = {
  [TEXT]: "#text",
  [COMMENT]: "#comment",
  [DOCUMENT]: "#document",
  [FRAGMENT]: "#document-fragment",
};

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

export function childrenOf(parent: Node): Node[] {
  const children: Node[] = [];
  for (let child = parent.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

const elementsOf = (parent: Node): Node[] => childrenOf(parent).filter((child) => child.nodeType === ELEMENT);
const pathOf = (node: Node | null): Node[] => (node ? [...pathOf(node.parentNode), node] : []);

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
  static readonly DOCUMENT_FRAGMENT_NODE = FRAGMENT;
  readonly [handle]: number;
  #childNodes: NodeList<Node> | undefined;
  #children: NodeList<Node> | undefined;

  constructor(number: number) {
    super();
    this[handle] = number;
    wrappers.set(number, this);
  }

  override [eventParent](event: Event): EventTarget | null {
    return (
      this.parentNode ?? (this === scope.document && event.type !== "load" ? (scope as unknown as EventTarget) : null)
    );
  }

  [connected](): void {
    elementsOf(this).forEach((child) => child[connected]());
  }

  get nodeType(): number {
    return tree.Type(this[handle]);
  }
  get nodeName(): string {
    return fixedNames[this.nodeType] ?? tree.Data(this[handle]).toUpperCase();
  }
  get ownerDocument(): unknown {
    return this.nodeType === DOCUMENT ? null : scope.document;
  }
  get parentNode(): Node | null {
    return wrap(tree.Parent(this[handle]));
  }
  get parentElement(): Node | null {
    return this.parentNode?.nodeType === ELEMENT ? this.parentNode : null;
  }
  get firstChild(): Node | null {
    return wrap(tree.First(this[handle]));
  }
  get lastChild(): Node | null {
    return wrap(tree.Last(this[handle]));
  }
  get nextSibling(): Node | null {
    return wrap(tree.Next(this[handle]));
  }
  get previousSibling(): Node | null {
    return wrap(tree.Previous(this[handle]));
  }
  get childNodes(): NodeList<Node> {
    return (this.#childNodes ??= liveList(() => childrenOf(this), new NodeList()));
  }
  get children(): NodeList<Node> {
    return (this.#children ??= liveList(() => elementsOf(this)));
  }
  get childElementCount(): number {
    return elementsOf(this).length;
  }
  get firstElementChild(): Node | null {
    return elementsOf(this)[0] ?? null;
  }
  get lastElementChild(): Node | null {
    return elementsOf(this).pop() ?? null;
  }
  get nextElementSibling(): Node | null {
    return this.#nearestElement("nextSibling");
  }
  get previousElementSibling(): Node | null {
    return this.#nearestElement("previousSibling");
  }
  get isConnected(): boolean {
    return this.getRootNode() === scope.document;
  }
  get nodeValue(): string | null {
    return null;
  }

  get textContent(): string {
    return childrenOf(this)
      .map((child) => (child.nodeType === COMMENT ? "" : child.textContent))
      .join("");
  }

  set textContent(text: string | null) {
    this.replaceChildren(...(text === null || text === "" ? [] : [String(text)]));
  }

  #nearestElement(direction: "nextSibling" | "previousSibling"): Node | null {
    let sibling = this[direction];
    while (sibling && sibling.nodeType !== ELEMENT) sibling = sibling[direction];
    return sibling;
  }

  getRootNode(): Node {
    return this.parentNode?.getRootNode() ?? this;
  }
  hasChildNodes(): boolean {
    return this.firstChild !== null;
  }
  contains(other: Node | null): boolean {
    return Boolean(other) && (other === this || this.contains(other?.parentNode ?? null));
  }

  compareDocumentPosition(other: Node): number {
    const [apart, precedes, follows, holds, isHeld] = [1, 2, 4, 8, 16];
    const [own, others] = [pathOf(this), pathOf(other)];
    if (other === this) return 0;
    if (own[0] !== others[0]) return apart;
    if (this.contains(other)) return isHeld | follows;
    if (other.contains(this)) return holds | precedes;
    const fork = own.findIndex((node, i) => node !== others[i]);
    const first = childrenOf(own[fork - 1] as Node).find((node) => node === own[fork] || node === others[fork]);
    return first === own[fork] ? follows : precedes;
  }

  insertBefore(child: Node, before: Node | null): Node {
    requireNode(child, "insertBefore", "Node");
    if (child.contains(this)) throw new DOMException("The new child contains the parent.", "HierarchyRequestError");
    if (before && before.parentNode !== this)
      throw new DOMException("The reference node is not a child of this node.", "NotFoundError");
    return this.#insert(child, before === child ? child.nextSibling : before, []);
  }

  #insert(child: Node, next: Node | null, removedNodes: Node[]): Node {
    const addedNodes = child.nodeType === FRAGMENT ? childrenOf(child) : [child];
    for (const node of addedNodes) {
      node.parentNode?.removeChild(node);
      tree.Insert(this[handle], node[handle], next?.[handle] ?? 0);
    }
    if (addedNodes.length + removedNodes.length > 0)
      changed({ type: "childList", target: this, addedNodes, removedNodes });
    if (this.isConnected) addedNodes.forEach((node) => node[connected]());
    return child;
  }

  removeChild(child: Node): Node {
    requireNode(child, "removeChild", "Node");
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
    if (items.some((item) => item instanceof Node && item.contains(this))) {
      throw new DOMException("The new child contains the parent.", "HierarchyRequestError");
    }
    const added = toFragment(items);
    const removed = childrenOf(this);
    removed.forEach((child) => tree.Detach(child[handle]));
    this.#insert(added, null, removed);
  }

  replaceWith(...items: unknown[]): void {
    this.parentNode?.replaceChild(toFragment(items), this);
  }
  appendChild(child: Node): Node {
    requireNode(child, "appendChild", "Node");
    return this.insertBefore(child, null);
  }
  append(...items: unknown[]): void {
    this.appendChild(toFragment(items));
  }
  prepend(...items: unknown[]): void {
    this.insertBefore(toFragment(items), this.firstChild);
  }
  before(...items: unknown[]): void {
    this.parentNode?.insertBefore(toFragment(items), this);
  }
  after(...items: unknown[]): void {
    this.parentNode?.insertBefore(toFragment(items), this.nextSibling);
  }
  remove(): void {
    this.parentNode?.removeChild(this);
  }

  cloneNode(deep = false): Node {
    const copy = create(this.nodeType, tree.Data(this[handle]));
    Array.from(tree.AttributeNames(this[handle]), (name) =>
      tree.SetAttribute(copy[handle], name, tree.Attribute(this[handle], name)),
    );
    if (deep) copy.append(...childrenOf(this).map((child) => child.cloneNode(true)));
    return copy;
  }

  querySelectorAll(selector: string): NodeList<Node> {
    return fixedList(select(this, selector));
  }
  querySelector(selector: string): Node | null {
    return selectFirst(this, selector);
  }
  getElementById(id: string): Node | null {
    return selectFirst(this, `[id=${quoted(id)}]`);
  }
  getElementsByName(name: string): NodeList<Node> {
    return liveList(() => select(this, `[name=${quoted(name)}]`));
  }
  getElementsByTagName(tag: string): NodeList<Node> {
    return liveList(() => select(this, tag.replace(/:/g, "\\:")));
  }

  getElementsByClassName(names: string): NodeList<Node> {
    const selector = names
      .trim()
      .split(/\s+/)
      .map((name) => `[class~=${quoted(name)}]`)
      .join("");
    return liveList(() => select(this, selector));
  }
}

export class Text extends Node {
  get data(): string {
    return tree.Data(this[handle]);
  }

  set data(text: string) {
    const oldValue = this.data;
    tree.SetData(this[handle], String(text));
    changed({ type: "characterData", target: this, oldValue });
  }

  override get nodeValue(): string {
    return this.data;
  }
  override set nodeValue(text: string) {
    this.data = text;
  }
  override get textContent(): string {
    return this.data;
  }
  override set textContent(text: string) {
    this.data = text;
  }
}

export class Comment extends Text {}

export class DocumentFragment extends Node {
  override get nodeType(): number {
    return FRAGMENT;
  }
}
