import { type Bag, type Callable, guarded, requireNode } from "./native";
import type { Node } from "./node";

interface Change {
  type: "childList" | "attributes" | "characterData";
  target: Node;
  addedNodes?: Node[];
  removedNodes?: Node[];
  attributeName?: string;
  oldValue?: string | null;
}

const observers = new Set<MutationObserver>();
const note = Symbol("note");

export class MutationObserver {
  readonly #watched = new Map<Node, Bag>();
  readonly #callback: Callable;
  #records: Bag[] = [];

  constructor(callback: Callable) {
    this.#callback = callback;
  }

  observe(target: Node, options: Bag = {}): void {
    requireNode(target, "observe", "MutationObserver");
    const attributes = options.attributeFilter ?? options.attributeOldValue;
    this.#watched.set(target, { attributes, characterData: options.characterDataOldValue, ...options });
    observers.add(this);
  }

  disconnect(): void {
    this.#watched.clear();
    this.#records = [];
    observers.delete(this);
  }

  takeRecords(): Bag[] {
    return this.#records.splice(0);
  }

  [note](change: Change): void {
    const wants = ([root, options]: [Node, Bag]): unknown =>
      options[change.type] &&
      (root === change.target || (options.subtree && root.contains(change.target))) &&
      (!change.attributeName ||
        ((options.attributeFilter as string[] | undefined)?.includes(change.attributeName) ?? true));
    const options = [...this.#watched].find(wants)?.[1];
    if (!options) return;
    const keepsOld = change.type === "attributes" ? options.attributeOldValue : options.characterDataOldValue;
    const record = {
      addedNodes: [],
      removedNodes: [],
      attributeName: null,
      ...change,
      oldValue: keepsOld ? (change.oldValue ?? null) : null,
    };
    if (this.#records.push(record) > 1) return;
    void Promise.resolve().then(
      () => this.#records.length > 0 && guarded(() => this.#callback(this.takeRecords(), this)),
    );
  }
}

let changes = 0;
/** Differs after any change to the tree. */
export const revision = (): number => changes;
export const touch = (): void => void changes++;

export function changed(change: Change): void {
  touch();
  observers.forEach((observer) => observer[note](change));
}
