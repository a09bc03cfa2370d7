// Adds to Go's selector engine what depends on the page's state.

import { type Bag, DOMException, scope, tree } from "./native";
import { type Node, handle, wrap } from "./node";

const isChosen = (node: Node): boolean =>
  Boolean((node as unknown as Bag).checked ?? (node as unknown as Bag).selected);

const holders: Record<string, (context: Node) => Node[]> = {
  scope: (context) => [context.nodeType === 9 ? (context.firstElementChild ?? context) : context],
  focus: () => [(scope.document as { activeElement: Node | null }).activeElement ?? []].flat(),
  checked: (context) => select(context.getRootNode(), "input, option").concat(context).filter(isChosen),
};

/** The engine sees only attributes, so a state is an attribute for as long as the query runs. */
function query<T>(context: Node, selector: string, run: (plain: string) => T): T {
  const marks: [number, string][] = [];
  const mark = (text: string, state?: string): string => {
    if (!state) return text;
    holders[state]?.(context).forEach((node) => marks.push([node[handle], `pkg-${state}`]));
    return `[pkg-${state}]`;
  };
  const plain = !selector.includes(":")
    ? selector
    : selector
        .replace(/"[^"]*"|'[^']*'|\\.|:(scope|focus|checked)(?![\w-])/g, mark)
        .replace(/:(?:is|where)\(((?:[^()]|\([^()]*\))*)\)/g, ":not(:not($1))");
  marks.forEach(([node, name]) => tree.SetAttribute(node, name, ""));
  try {
    return run(plain);
  } catch {
    throw new DOMException(`'${selector}' is not a selector that the sandbox knows.`, "SyntaxError");
  } finally {
    marks.forEach(([node, name]) => tree.SetAttribute(node, name, null));
  }
}

export function select<T = Node>(root: Node, selector: string): T[] {
  return Array.from(
    query(root, String(selector), (plain) => tree.Select(root[handle], plain)),
    (found) => wrap(found) as T,
  );
}

export const selectFirst = (root: Node, selector: string): Node | null =>
  wrap(query(root, String(selector), (plain) => tree.SelectFirst(root[handle], plain)));

export const matches = (node: Node, selector: string): boolean =>
  query(node, String(selector), (plain) => tree.Matches(node[handle], plain));
