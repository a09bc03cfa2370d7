import { schedule } from "./clock";
import { DOMException } from "./errors";
import { EventTarget, fire } from "./events";

export class AbortSignal extends EventTarget {
  aborted = false;
  reason: unknown;

  static abort(reason?: unknown): AbortSignal {
    const controller = new AbortController();
    controller.abort(reason);
    return controller.signal;
  }

  static timeout(delay: number): AbortSignal {
    const controller = new AbortController();
    schedule(delay, () => controller.abort(new DOMException("signal timed out", "TimeoutError")));
    return controller.signal;
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.reason;
  }
}

export class AbortController {
  readonly signal = new AbortSignal();

  abort(reason: unknown = new DOMException("signal is aborted without reason", "AbortError")): void {
    if (this.signal.aborted) return;
    this.signal.aborted = true;
    this.signal.reason = reason;
    fire(this.signal, "abort");
  }
}
