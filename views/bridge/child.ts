// The view's end of the bridge. It stands in for Adobe's loader, and also serves as that loader's child script.

import { Channel } from "./protocol";

type Handler = (...args: unknown[]) => unknown;

interface QueuedCall {
  methodName: string;
  args: ArrayLike<unknown>;
  resolve: Handler;
  reject: Handler;
}

let registered: Record<string, Handler | undefined> = {};

function ask(name: string, ...args: unknown[]): unknown {
  const handler = registered[name];
  if (typeof handler !== "function") throw new Error(`The view has registered no ${name} function.`);
  return handler.apply(registered, args);
}

const viewMethods = {
  init: (info: unknown): void => void ask("init", info),
  async validate(): Promise<boolean> {
    const valid = await ask("validate");
    if (typeof valid !== "boolean") throw new Error(`validate must give true or false, not ${String(valid)}.`);
    return valid;
  },
  async getSettings(): Promise<unknown> {
    const settings = await ask("getSettings");
    if (typeof settings !== "object") throw new Error(`getSettings must give an object, not ${String(settings)}.`);
    return settings;
  },
};

const connection = new Promise<Channel>((resolve) => {
  const channel: Channel = new Channel(
    () => parent,
    "*",
    viewMethods,
    () => resolve(channel),
  );
  if (parent !== window) channel.greet("handshake");
});

const callHost = async (name: string, ...args: unknown[]): Promise<unknown> => (await connection).call(name, ...args);

const sharedView =
  (name: string): Handler =>
  (first, second) => {
    if (typeof first !== "function") return callHost(name, first);
    console.warn(`Passing a callback to ${name} is deprecated; use the promise that it returns.`);
    return callHost(name, second).then(first as Handler);
  };

const bridge: Record<string, Handler> = {
  register(methods) {
    registered = methods as typeof registered;
    return callHost("extensionRegistered");
  },
  openCodeEditor: sharedView("openCodeEditor"),
  openRegexTester: sharedView("openRegexTester"),
  openDataElementSelector: sharedView("openDataElementSelector"),
  setDebug: () => undefined,
};

const page = window as unknown as { extensionBridge?: { _callQueue?: QueuedCall[] } };
const queue = page.extensionBridge?._callQueue;
if (queue) {
  const perform = ({ methodName, args, resolve, reject }: QueuedCall): void =>
    void Promise.resolve(bridge[methodName]?.(...Array.from(args))).then(resolve, reject);
  queue.splice(0).forEach(perform);
  Object.assign(queue, { push: perform });
}
page.extensionBridge ??= bridge;
addEventListener("focus", () => void callHost("markAsDirty"));
