import { schedule } from "./clock";
import { structuredClone } from "./clone";
import { EventTarget, MessageEvent } from "./events";
import { type Bag, scope } from "./native";
import { URL, current } from "./url";

function post(target: object, data: unknown, sender: Bag): void {
  const message = new MessageEvent("message", { data: structuredClone(data), ...sender });
  schedule(0, () => (target as EventTarget).dispatchEvent(message));
}

export function postMessage(data: unknown, target?: unknown): void {
  const { origin } = current.url;
  if (URL.canParse(target) && new URL(target).origin !== origin) return;
  post(scope, data, { origin, source: scope });
}

export class MessageChannel {
  readonly port1: object = this.#port(() => this.port2);
  readonly port2: object = this.#port(() => this.port1);

  #port(other: () => object): object {
    let isOpen = true;
    return Object.assign(new EventTarget(), {
      postMessage(data: unknown) {
        if (isOpen) post(other(), data, {});
      },
      start() {},
      close() {
        isOpen = false;
      },
    });
  }
}
