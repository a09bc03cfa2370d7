import type { Diagnostic } from "./api";
import { box, button, empty, fill, h } from "./dom";

export const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

function placeOf({ file, line, column, code }: Diagnostic): string {
  const place = line > 0 ? `${file}:${line}:${column}` : file;
  return [place, code].filter(Boolean).join(" · ");
}

export function problem(d: Diagnostic, withPlace = true): HTMLElement {
  return box(
    `problem ${d.severity}`,
    h("div", {}, h("span", { className: `badge ${d.severity}` }, d.severity), " ", d.message),
    withPlace && h("small", {}, placeOf(d)),
    d.excerpt && h("code", {}, d.excerpt.trim()),
    d.hint && h("small", {}, `Hint: ${d.hint}`),
  );
}

/** The badge in the header, and the panel that it opens. */
export class ProblemsPanel {
  readonly element = h("aside", { className: "problems", ariaLabel: "Problems", tabIndex: 0, hidden: true });
  readonly badge = button("Checking…", () => this.setOpen(Boolean(this.element.hidden)), "badge");
  private checked: Diagnostic[] = [];
  private readonly seenInBrowser = new Map<string, Diagnostic[]>();
  private isConnected = true;

  /** Takes the findings of pkg check. The panel opens when errors appear, and closes when they are fixed. */
  setChecked(diagnostics: Diagnostic[]): void {
    const hasErrors = (list: Diagnostic[]): boolean => list.some((d) => d.severity === "error");
    if (hasErrors(diagnostics) !== hasErrors(this.checked)) this.setOpen(hasErrors(diagnostics));
    this.checked = diagnostics;
    this.render();
  }

  setSeenInBrowser(source: string, diagnostics: Diagnostic[]): void {
    this.seenInBrowser.set(source, diagnostics);
    this.render();
  }

  setConnected(isConnected: boolean): void {
    this.isConnected = isConnected;
    this.render();
  }

  private setOpen(open: boolean): void {
    this.element.hidden = !open;
    this.badge.ariaExpanded = String(open);
  }

  private render(): void {
    if (!this.isConnected) {
      this.setBadge("Problems unknown", "");
      fill(this.element, empty("Nothing is checked", "The list returns when pkg serve runs again."));
      return;
    }
    const all = [...this.checked, ...[...this.seenInBrowser.values()].flat()];
    if (all.length === 0) {
      this.setBadge("No problems", "ok");
      fill(this.element, empty("No problems", "What pkg check finds, and errors in the open page, appear here."));
      return;
    }
    const errors = all.filter((d) => d.severity === "error");
    const warnings = all.filter((d) => d.severity !== "error");
    const counts = [];
    if (errors.length > 0) counts.push(count(errors.length, "error"));
    if (warnings.length > 0) counts.push(count(warnings.length, "warning"));
    this.setBadge(counts.join(", "), errors.length > 0 ? "error" : "warning");
    fill(this.element, ...[...errors, ...warnings].map((d) => problem(d)));
  }

  private setBadge(text: string, tone: string): void {
    this.badge.textContent = text;
    this.badge.className = `badge ${tone}`;
  }
}
