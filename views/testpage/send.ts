// Fires the events that a site's own code would.

import { describe, report } from "../bridge/report";

/** The workbench posts this to the test page. */
export interface SendRequest {
  kind: "directCall" | "customEvent";
  name: string;
  detail?: unknown;
  /** The element on which to dispatch a custom event, if the page has it. */
  selector?: string;
}

export function send({ kind, name, detail, selector }: SendRequest): void {
  const what = `${kind === "directCall" ? "Direct call" : "Custom event"} "${name}"`;
  report("sent", detail === undefined ? what : `${what} with ${describe(detail)}`);
  if (kind === "customEvent") {
    const target = document.querySelector(selector || "body") ?? document;
    target.dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
    return;
  }
  const page = window as { _satellite?: { track?(name: string, detail: unknown): void } };
  if (!page._satellite?.track) throw new Error("The direct call cannot be sent, since no library has loaded.");
  page._satellite.track(name, detail);
}
