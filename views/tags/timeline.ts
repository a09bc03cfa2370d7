import { type Diagnostic, api } from "../shell/api";
import { type Child, box, empty, h, messageOf, notice } from "../shell/dom";
import { problem } from "../shell/problems";
import { Latest, Result } from "./result";

export interface Moment {
  at: number;
  kind: string;
  text: string;
}

const tones: Record<string, string> = {
  error: "error",
  warn: "warning",
  blocked: "warning",
  rule: "info",
  trigger: "ok",
  result: "ok",
  call: "ok",
};

const duration = (ms: number): string => (ms < 10_000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);

export function momentRow({ at, kind, text }: Moment): HTMLElement {
  return box(
    "moment",
    h("small", {}, duration(at)),
    h("span", { className: `badge ${tones[kind] ?? ""}` }, kind),
    h("code", {}, text),
  );
}

/** Shows what pkg run does with a type or with the rules. */
export class RunOutput extends Result {
  private readonly runs = new Latest();
  private overtakenBy = "";

  /** whenQuiet explains a run in which nothing happened. */
  async run(request: object, whenQuiet: string): Promise<void> {
    const isLatest = this.runs.start();
    this.overtakenBy = "";
    this.showPlaceholder(empty("Running…"));
    let rows: Child[];
    try {
      const report = await api<{ diagnostics: Diagnostic[]; timeline: Moment[] }>("run", request);
      const errors = report.diagnostics.filter((d) => d.severity === "error");
      rows = [...errors.map((d) => problem(d)), ...report.timeline.map(momentRow)];
    } catch (error) {
      rows = [notice("error", messageOf(error))];
    }
    if (!isLatest()) return;
    this.show(rows.length > 0 ? box("stack timeline", ...rows) : empty("Nothing happened", whenQuiet));
    if (this.overtakenBy) this.outdate(this.overtakenBy);
  }

  override outdate(reason: string): void {
    this.overtakenBy = reason;
    super.outdate(reason);
  }
}
