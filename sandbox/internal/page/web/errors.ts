import { type Bag, type Callable, host, native, scope } from "./native";
import { ELEMENT_NODE } from "./node-types";

export class DOMException extends Error {
  constructor(
    message = "",
    override name = "Error",
  ) {
    super(message);
  }
}

/** The error for something that browsers have and the page lacks. */
export function sandboxLimit(what: string): Error {
  const error = new Error(native.LimitMessage(what));
  error.name = "SandboxLimitError";
  return error;
}

/** Throws as Chromium does where a node is required. A missing document.body is the usual cause. */
export function requireNode(value: unknown, method: string, owner: string, type: "Node" | "Element" = "Node"): void {
  const nodeType = (value as Bag | null | undefined)?.nodeType;
  const fits = type === "Element" ? nodeType === ELEMENT_NODE : typeof nodeType === "number";
  if (!fits) throw new TypeError(`Failed to execute '${method}' on '${owner}': parameter 1 is not of type '${type}'.`);
}

let isInErrorHandler = false;

function tellErrorHandlers(error: unknown): void {
  const { ErrorEvent, dispatchEvent } = scope as {
    ErrorEvent?: new (type: string, init: Bag) => object;
    dispatchEvent?: Callable;
  };
  // An edge worker has no such handlers, and one that throws is not called again.
  if (!ErrorEvent || isInErrorHandler) return;
  isInErrorHandler = true;
  try {
    const description = error instanceof Error || typeof error === "string" ? error : "exception";
    dispatchEvent?.(new ErrorEvent("error", { error, message: `Uncaught ${description}`, cancelable: true }));
  } finally {
    isInErrorHandler = false;
  }
}

/** Tells the page's own error handlers, and then the host. */
export function reportError(error: unknown): void {
  tellErrorHandlers(error);
  host.uncaught(error);
}

/** Calls a page's callback; what it throws is reported, not passed on. */
export function guarded<T>(callback: () => T): T | undefined {
  try {
    return callback();
  } catch (error) {
    reportError(error);
    return undefined;
  }
}
