import { h } from "./dom";
import { highlight } from "./highlight";

/** Shows code that cannot be edited. It takes the focus, so that it scrolls by keyboard. */
export const code = (text: string): HTMLElement => h("pre", { className: "code", tabIndex: 0 }, highlight(text));

export const pretty = (value: unknown): string => JSON.stringify(value, null, 2) ?? "undefined";
