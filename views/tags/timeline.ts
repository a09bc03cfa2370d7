import { type Diagnostic, api } from "../shell/api";
import { problem } from "../shell/app";
import { box, empty, fill, h, messageOf, notice } from "../shell/dom";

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
};

export const momentRow = ({ at, kind, text }: Moment): HTMLElement =>
  box(
    "moment",
    h("small", {}, `${Math.round(at)} ms`),
    h("span", { className: `badge ${tones[kind] ?? ""}` }, kind),
    h("code", {}, text),
  );

/** Runs a type or the rules in goja, and shows what happened. */
export async function runInto(output: HTMLElement, request: object): Promise<void> {
  fill(output, empty("Running…"));
  try {
    const { diagnostics, timeline } = await api<{ diagnostics: Diagnostic[]; timeline: Moment[] }>("run", request);
    const rows = [
      ...diagnostics.filter((d) => d.severity === "error").map((d) => problem(d)),
      ...timeline.map(momentRow),
    ];
    fill(
      output,
      ...(rows.length > 0
        ? rows
        : [empty("Nothing happened", "No result, log or request came within a minute of virtual time.")]),
    );
  } catch (error) {
    fill(output, notice("error", messageOf(error)));
  }
}
