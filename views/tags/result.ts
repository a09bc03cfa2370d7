import { type Child, box, fill, h } from "../shell/dom";

/** The outcome of something that was tried. Once an edit has outdated it, it says so and fades. */
export class Result {
  private readonly content = box("stack result-content");
  private readonly label = h("small", { className: "outdated-label", role: "status", hidden: true });
  readonly element = box("stack result", this.label, this.content);
  private isOutcome = false;

  constructor(...placeholder: Child[]) {
    this.showPlaceholder(...placeholder);
  }

  /** Shows what no edit can outdate, such as an invitation to run. */
  showPlaceholder(...children: Child[]): void {
    this.show(...children);
    this.isOutcome = false;
  }

  show(...children: Child[]): void {
    fill(this.content, ...children);
    this.isOutcome = true;
    this.label.hidden = true;
    this.element.classList.remove("outdated");
  }

  outdate(reason: string): void {
    if (!this.isOutcome) return;
    fill(this.label, h("span", { className: "badge warning" }, "Outdated"), ` ${reason}`);
    this.label.hidden = false;
    this.element.classList.add("outdated");
  }
}

/** Tells the latest of several requests from those whose answers come too late to matter. */
export class Latest {
  private number = 0;

  /** Starts a request, and returns a function that says whether it is still the latest. */
  start(): () => boolean {
    this.number += 1;
    const started = this.number;
    return () => started === this.number;
  }
}
