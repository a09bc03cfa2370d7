import { box, button, fill, h, notice } from "../../shell/dom";
import type { LogEntry, Point, Screen, Size } from "../host/host";
import type { Extension } from "../model/state";
import { CallLog } from "./call-log";

const PATIENCE_MS = 4000;
const TOOLTIP_OFFSET = 14;
const NOT_STARTED =
  "The page has not called tableau.extensions.initializeAsync(). It must bring Tableau’s library itself: copy " +
  "lib/tableau.extensions.1.latest.min.js from github.com/tableau/extensions-api beside the page, and load it " +
  "before your own scripts. The browser’s console shows any other fault.";

interface StageEvents {
  changed(): void;
  resized(): void;
  dialogDismissed(): void;
}

function pageFrame(src: string, title: string): HTMLIFrameElement {
  const frame = h("iframe", { src, title });
  frame.sandbox.value = "allow-scripts allow-same-origin allow-forms allow-popups allow-modals allow-downloads";
  return frame;
}

/** The extension's frame, with its tooltip, dialog and notes. */
export class Stage implements Screen {
  readonly frame: HTMLIFrameElement;
  readonly element: HTMLElement;
  readonly calls = new CallLog();
  private readonly tooltip = h("div", { className: "tooltip", role: "tooltip", hidden: true });
  private readonly notes = box("stack");
  private readonly waiting = notice("warning", NOT_STARTED);
  private readonly patience = setTimeout(() => this.notes.append(this.waiting), PATIENCE_MS);
  private dialog?: HTMLDialogElement;

  constructor(
    private readonly extension: Extension,
    closing: AbortSignal,
    private readonly events: StageEvents,
  ) {
    this.frame = pageFrame(extension.page, extension.name);
    this.frame.addEventListener("mouseleave", () => this.showTooltip([]));
    this.element = box("stack", box("stage", this.frame), this.tooltip, this.notes);
    const sizes = new ResizeObserver(() => events.resized());
    sizes.observe(this.frame);
    closing.addEventListener("abort", () => {
      sizes.disconnect();
      this.hideDialog();
    });
  }

  size(): Size {
    return { width: this.frame.clientWidth, height: this.frame.clientHeight };
  }

  started(): void {
    clearTimeout(this.patience);
    this.waiting.remove();
  }

  changed(): void {
    this.events.changed();
  }

  log(entry: LogEntry): void {
    this.calls.add(entry);
    if (entry.kind === "error") fill(this.notes, notice("error", `${entry.name} was refused. ${String(entry.answer)}`));
  }

  showTooltip(lines: string[], at?: Point): void {
    this.tooltip.hidden = lines.length === 0 || !at;
    this.tooltip.textContent = lines.join("\n");
    if (!at) return;
    const { left, top } = this.frame.getBoundingClientRect();
    this.tooltip.style.left = `${Math.min(left + at.x + TOOLTIP_OFFSET, innerWidth - this.tooltip.offsetWidth)}px`;
    this.tooltip.style.top = `${Math.min(top + at.y + TOOLTIP_OFFSET, innerHeight - this.tooltip.offsetHeight)}px`;
  }

  showDialog(address: string, size: Size): HTMLIFrameElement {
    const frame = Object.assign(pageFrame(address, "Dialog"), {
      width: String(size.width),
      height: String(size.height),
    });
    const dismiss = (): void => this.events.dialogDismissed();
    const header = h(
      "header",
      { className: "row" },
      h("h2", { className: "grow" }, this.extension.name),
      button("Close", dismiss, "quiet"),
    );
    this.dialog = h(
      "dialog",
      { className: "extension-dialog", ariaLabel: this.extension.name, oncancel: dismiss },
      header,
      frame,
    );
    document.body.append(this.dialog);
    this.dialog.showModal();
    return frame;
  }

  hideDialog(): void {
    this.dialog?.remove();
  }
}
