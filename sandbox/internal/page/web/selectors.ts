// Adds to Go's selector engine what depends on the page's state.

import { DOMException } from "./errors";
import { type Bag, scope, tree } from "./native";
import { type Node, handle, wrap } from "./node";
import { DOCUMENT_NODE } from "./node-types";

function isChecked(node: Node): boolean {
  const { checked, selected } = node as unknown as Bag;
  return Boolean(checked ?? selected);
}

/** Returns the nodes that :scope, :focus or :checked stands for. */
function nodesInState(state: string, context: Node): Node[] {
  if (state === "scope") {
    const root = context.nodeType === DOCUMENT_NODE ? context.firstElementChild : null;
    return [root ?? context];
  }
  if (state === "focus") {
    const { activeElement } = scope.document as { activeElement: Node | null };
    return activeElement ? [activeElement] : [];
  }
  return [...select(context.getRootNode(), "input, option"), context].filter(isChecked);
}

/** Rewrites a selector for the engine, and lists the states that it then names as attributes. */
function translate(selector: string): { plain: string; states: string[] } {
  const states: string[] = [];
  if (!selector.includes(":")) return { plain: selector, states };
  // Strings and escapes are matched only to be skipped.
  const marked = selector.replace(/"[^"]*"|'[^']*'|\\.|:(scope|focus|checked)(?![\w-])/g, (text, state?: string) => {
    if (!state) return text;
    states.push(state);
    return `[pkg-${state}]`;
  });
  // The engine has no :is or :where, but a double negation means the same.
  const plain = marked.replace(/:(?:is|where)\(((?:[^()]|\([^()]*\))*)\)/g, ":not(:not($1))");
  return { plain, states };
}

/** The engine sees only attributes, so a state is an attribute for as long as the query runs. */
function query<T>(context: Node, selector: string, run: (plain: string) => T): T {
  const { plain, states } = translate(selector);
  const marks = states.flatMap((state) => {
    return nodesInState(state, context).map((node) => ({ node: node[handle], attribute: `pkg-${state}` }));
  });
  for (const { node, attribute } of marks) tree.SetAttribute(node, attribute, "");
  try {
    return run(plain);
  } catch {
    throw new DOMException(`'${selector}' is not a selector that the sandbox knows.`, "SyntaxError");
  } finally {
    for (const { node, attribute } of marks) tree.SetAttribute(node, attribute, null);
  }
}

export function select<T = Node>(root: Node, selector: string): T[] {
  const numbers = query(root, String(selector), (plain) => tree.Select(root[handle], plain));
  return Array.from(numbers, (number) => wrap(number) as T);
}

export const selectFirst = (root: Node, selector: string): Node | null =>
  wrap(query(root, String(selector), (plain) => tree.SelectFirst(root[handle], plain)));

export const matches = (node: Node, selector: string): boolean =>
  query(node, String(selector), (plain) => tree.Matches(node[handle], plain));
