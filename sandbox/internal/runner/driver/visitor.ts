// What a visitor does on any page, so that the listeners of an event's module run.

import { advance } from "../../page/web/clock";
import { fire } from "../../page/web/events";
import { scope } from "../../page/web/native";

const pause = 100;

/** Only events that a browser sends are fired: a custom one would need a detail that only the site knows. */
export async function interact(): Promise<void> {
  const page = scope as unknown as Window & typeof globalThis;
  const { document } = page;
  const steps = [
    () => document.body.dispatchEvent(new page.MouseEvent("mousemove", { bubbles: true })),
    () => document.body.click(),
    () => document.body.dispatchEvent(new page.KeyboardEvent("keydown", { key: "Tab", code: "Tab", bubbles: true })),
    () => page.scrollTo(0, page.innerHeight),
    () => fire(page, "resize"),
  ];
  for (const step of steps) {
    await advance(pause);
    step();
  }
}
