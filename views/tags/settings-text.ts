// Settings as people read them.

import { h } from "../shell/dom";
import { highlight } from "../shell/highlight";
import type { Settings } from "./model";

const maxSummaryLength = 140;

function write(into: HTMLElement, value: unknown, path: string, indentation: string, codePaths: string[]): void {
  if (typeof value === "string" && value !== "" && (codePaths.includes(path) || value.includes("\n"))) {
    const block = h("span", { className: "embedded" }, codePaths.includes(path) ? highlight(value) : value);
    block.style.marginLeft = `${indentation.length + 2}ch`;
    into.append(block);
    return;
  }
  if (typeof value !== "object" || value === null || Object.keys(value).length === 0) {
    into.append(highlight(JSON.stringify(value)));
    return;
  }
  const isList = Array.isArray(value);
  const inner = `${indentation}  `;
  const entries = Object.entries(value);
  into.append(isList ? "[\n" : "{\n");
  for (const [index, [key, member]] of entries.entries()) {
    into.append(inner);
    if (!isList) into.append(highlight(`${JSON.stringify(key)}: `));
    const memberPath = isList ? `${path}[]` : [path, key].filter(Boolean).join(".");
    write(into, member, memberPath, inner, codePaths);
    // A block of code ends its own line.
    const endsInBlock = into.lastChild instanceof Element && into.lastChild.matches(".embedded");
    if (!endsInBlock) into.append(index < entries.length - 1 ? ",\n" : "\n");
  }
  into.append(indentation, isList ? "]" : "}");
}

/** Shows settings as JSON, but code and text of several lines as blocks, without escapes. */
export function settingsBlock(settings: Settings, codePaths: string[]): HTMLElement {
  const block = h("pre", { className: "code", tabIndex: 0 });
  write(block, settings, "", "", codePaths);
  return block;
}

/** One line that tells a component from others of its type. */
export function summarize(settings: Settings | undefined): string {
  const parts = Object.entries(settings ?? {}).map(([key, value]) => {
    const isSecret = /password|secret|token/i.test(key) && typeof value === "string";
    if (isSecret) return `${key}: •••`;
    const isPlainText = typeof value === "string" && value.trim() !== "";
    return `${key}: ${isPlainText ? value : JSON.stringify(value)}`;
  });
  const summary = parts.join(" · ").replaceAll(/\s+/g, " ");
  return summary.length > maxSummaryLength ? `${summary.slice(0, maxSummaryLength)}…` : summary;
}
