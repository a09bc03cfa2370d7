// The saved property at work: in the browser for web, in goja for edge.

import type { Report } from "../bridge/report";
import { jsonEditor } from "../shell/code";
import { box, button, card, empty, fill, h } from "../shell/dom";
import { type Page, type Workspace, isViewFile } from "./model";
import { momentRow, runInto } from "./timeline";

const maxMoments = 1000;

export function libraryPage(workspace: Workspace): Page {
  const src = `${workspace.app.pagesOrigin}/libSandbox.html`;
  const frame = h("iframe", { title: "Library test page", src });
  const placeholder = empty("Nothing yet", "Rules and logs appear here as they happen on the page.");
  const timeline = h("div", { className: "stack timeline", role: "log" }, placeholder);
  let start = performance.now();
  function listen({ source, data }: MessageEvent<Report | null>): void {
    if (source !== frame.contentWindow || !data?.pkg || data.pkg === "edited") return;
    placeholder.remove();
    timeline.append(momentRow({ at: performance.now() - start, kind: data.pkg, text: data.text }));
    if (timeline.childElementCount > maxMoments) timeline.firstElementChild?.remove();
    timeline.lastElementChild?.scrollIntoView({ block: "nearest" });
  }
  function reload(): void {
    start = performance.now();
    fill(timeline, placeholder);
    frame.src = src;
  }
  addEventListener("message", listen);
  const tools = [button("Open in a tab", () => open(src, "_blank", "noopener")), button("Reload", reload)];
  const side = box("stack side", card("Timeline", [button("Clear", () => fill(timeline, placeholder))], timeline));
  return {
    element: box("split", card("Test page", tools, box("view", frame)), side),
    changed: (files) => files.some((file) => !isViewFile(workspace, file)) && reload(),
    close: () => removeEventListener("message", listen),
  };
}

export function edgeTesterPage({ own }: Workspace): Page {
  const storageKey = `event ${own.name}`;
  const stored = (): unknown =>
    JSON.parse(localStorage.getItem(storageKey) ?? '{"xdm": {"eventType": "page.view"}, "data": {}}');
  const output = box(
    "stack timeline",
    empty("Nothing sent yet", "Each rule's outcome appears here. Outgoing requests are recorded, not sent."),
  );
  const editor = jsonEditor("Event", stored(), (value) => localStorage.setItem(storageKey, JSON.stringify(value)));
  const advice = h("small", {}, 'An event with "xdm" and "data", or a whole request with "event" and "request".');
  const send = button("Send", () => runInto(output, { event: stored() }), "primary");
  return {
    element: box("split", card("Event", [send], editor, advice), box("stack side", card("Outcome", [], output))),
    changed: () => undefined,
  };
}
