// Makes elements that match a selector.

const attributeSelector = /\[\s*([\w:-]+)\s*(?:[~|^$*]?=\s*(?:"([^"]*)"|'([^']*)'|([^\]\s]*)))?[^\]]*\]/;
const pseudoClass = /::?[\w-]+(?:\([^)]*\))?/;
const tagOrIdOrClass = /([#.]?)((?:[\w-]|\\.)+)/;
/** One token of a compound selector. */
const simpleSelector = new RegExp(`${attributeSelector.source}|${pseudoClass.source}|${tagOrIdOrClass.source}`, "g");

/** A comma, a combinator or a compound selector. */
const selectorPart = /[,>+~]|(?:\[[^\]]*\]|\([^)]*\)|\\.|[^\s,>+~])+/g;

function createElement(compound: string): Element {
  const element = document.createElement(/^[a-z][\w-]*/i.exec(compound)?.[0] ?? "div");
  for (const [, attribute, doubleQuoted, singleQuoted, unquoted, sign, escaped] of compound.matchAll(simpleSelector)) {
    const name = escaped?.replace(/\\(.)/g, "$1") ?? "";
    if (attribute) element.setAttribute(attribute, doubleQuoted ?? singleQuoted ?? unquoted ?? "");
    else if (sign === "#") element.id = name;
    else if (sign === ".") element.classList.add(name);
  }
  // A browser runs no script of another type.
  if (element.localName === "script") element.setAttribute("type", "text/plain");
  return element;
}

/**
 * Returns the page's element for a selector, or adds one. What is added goes into the list, so that it can be removed.
 * Pseudo-classes are ignored, so the new element may not match after all.
 */
export function elementFor(selector: string, added: Element[]): Element | null {
  try {
    return document.querySelector(selector) ?? addElement(selector, added);
  } catch {
    // The selector is not valid, or the page's code has broken the document.
    return null;
  }
}

function addElement(selector: string, added: Element[]): Element {
  let last: Element = document.body;
  let isSibling = false;
  for (const part of selector.match(selectorPart) ?? []) {
    if (part === ",") break;
    if (part === "+" || part === "~") isSibling = true;
    if (/^([>+~]|(html|body)\b)/i.test(part)) continue;
    const element = createElement(part);
    (isSibling ? last.parentNode : last)?.appendChild(element);
    added.push(element);
    last = element;
    isSibling = false;
  }
  if (last !== document.body) last.textContent = " Sample  Text ";
  return last;
}
