// Learns what a view wants in a field, from the regular expressions that refuse its text.

let refusals: Map<string, Set<string>> | undefined;

function note(text: unknown, pattern: unknown): void {
  if (typeof text !== "string" || text.length > 200 || !(pattern instanceof RegExp)) return;
  refusals?.set(text, (refusals.get(text) ?? new Set<string>()).add(pattern.source));
}

/** Starts to listen. This slows the page, so it waits until a view has refused what was typed. */
export function watchPatterns(): void {
  if (refusals) return;
  refusals = new Map();
  const exec = RegExp.prototype.exec;
  // test, match and search all go through exec.
  RegExp.prototype.exec = function (this: RegExp, text: string): RegExpExecArray | null {
    const match = exec.call(this, text);
    if (!match && this.source.startsWith("^")) note(text, this);
    return match;
  };
}

export function patternsThatRefused(text: string): string[] {
  return [...(refusals?.get(text) ?? [])];
}
