import type { AbortSignal } from "./abort";
import { type Bag, type Callable, guarded, native, scope } from "./native";

interface Listener {
  type: string;
  callback: unknown;
  capture: boolean;
  once: boolean;
}

const listeners = new WeakMap<object, Listener[]>();
const flow = new WeakMap<Event, { path: EventTarget[]; stopped?: boolean; stoppedAtOnce?: boolean }>();
const flowOf = (event: Event) => flow.get(event) ?? { path: [] };

// The bundler may put an underscore before a class's name, or a number after it.
const classNameOf = (value: object): string => value.constructor.name.replace(/^_|\d+$/g, "");

export const handlerNames = (
  "click dblclick contextmenu change input submit reset load error focus blur keydown keypress keyup scroll resize " +
  "mousedown mouseup mousemove mouseover mouseout mouseenter mouseleave play pause ended"
).replace(/\b(?=\w)/g, "on");

/** The key of the method that names the next target on an event's way up. */
export const eventParent = Symbol("eventParent");

export class Event {
  bubbles = false;
  cancelable = false;
  defaultPrevented = false;
  eventPhase = 0;
  isTrusted = false;
  target: EventTarget | null = null;
  currentTarget: EventTarget | null = null;
  timeStamp = native.Now;

  constructor(
    public type: string,
    init: Bag = {},
  ) {
    Object.assign(this, init);
    flow.set(this, { path: [] });
  }

  get [Symbol.toStringTag](): string {
    return classNameOf(this);
  }

  get srcElement(): EventTarget | null {
    return this.target;
  }

  initEvent(type: string, bubbles = false, cancelable = false): void {
    Object.assign(this, { type, bubbles, cancelable });
  }

  preventDefault(): void {
    this.defaultPrevented ||= this.cancelable;
  }

  stopPropagation(): void {
    flowOf(this).stopped = true;
  }

  stopImmediatePropagation(): void {
    Object.assign(flowOf(this), { stopped: true, stoppedAtOnce: true });
  }

  composedPath(): EventTarget[] {
    return [...flowOf(this).path];
  }
}

export class CustomEvent extends Event {
  constructor(type: string, init: Bag = {}) {
    super(type, { detail: null, ...init });
  }

  initCustomEvent(type: string, bubbles: boolean, cancelable: boolean, detail: unknown): void {
    Object.assign(this, { type, bubbles, cancelable, detail });
  }
}

const noModifiers = { altKey: false, ctrlKey: false, metaKey: false, shiftKey: false };

function eventClass(name: string, defaults: Bag, base = Event): typeof Event {
  const made = class extends base {
    constructor(type: string, init: Bag = {}) {
      super(type, { ...defaults, ...init });
    }
  };
  return Object.defineProperty(made, "name", { value: name });
}

const UIEvent = eventClass("UIEvent", { detail: 0 });
const pointer = { button: 0, clientX: 0, clientY: 0, relatedTarget: null };
export const MouseEvent = eventClass("MouseEvent", { ...pointer, ...noModifiers }, UIEvent);
export const MessageEvent = eventClass("MessageEvent", { data: null, origin: "", source: null });
const ErrorEvent = eventClass("ErrorEvent", { message: "", filename: "", lineno: 0, colno: 0 });

export const eventClasses = {
  CustomEvent,
  UIEvent,
  MouseEvent,
  MessageEvent,
  ErrorEvent,
  PointerEvent: eventClass("PointerEvent", {}, MouseEvent),
  KeyboardEvent: eventClass("KeyboardEvent", { key: "", code: "", keyCode: 0, ...noModifiers }, UIEvent),
  FocusEvent: eventClass("FocusEvent", { relatedTarget: null }, UIEvent),
  InputEvent: eventClass("InputEvent", { data: null, inputType: "" }, UIEvent),
  PopStateEvent: eventClass("PopStateEvent", { state: null }),
  HashChangeEvent: eventClass("HashChangeEvent", { oldURL: "", newURL: "" }),
  StorageEvent: eventClass("StorageEvent", { key: null, oldValue: null, newValue: null }),
};

function handlerArguments(event: Event): unknown[] {
  if (!(event instanceof ErrorEvent) || event.target !== (scope as unknown)) return [event];
  return ["message", "filename", "lineno", "colno", "error"].map((name) => Reflect.get(event, name));
}

const isCapture = (options: unknown): boolean =>
  Boolean(typeof options === "object" ? (options as Bag | null)?.capture : options);

function deliver(target: EventTarget, event: Event, capture: boolean): void {
  if (flowOf(event).stopped) return;
  event.currentTarget = target;
  event.eventPhase = target === event.target ? 2 : capture ? 1 : 3;
  const handler = capture ? null : (target as unknown as Bag)[`on${event.type}`];
  const verdict: unknown =
    typeof handler === "function" ? guarded(() => handler.apply(target, handlerArguments(event))) : null;
  if (verdict === false) event.preventDefault();
  for (const listener of listeners.get(target) ?? []) {
    const { type, callback } = listener;
    if (type !== event.type || listener.capture !== capture || flowOf(event).stoppedAtOnce) continue;
    if (!listeners.get(target)?.includes(listener)) continue;
    if (listener.once) target.removeEventListener(type, callback, capture);
    guarded(() =>
      typeof callback === "function"
        ? callback.call(target, event)
        : (callback as { handleEvent: Callable }).handleEvent(event),
    );
  }
}

// A bare call such as addEventListener(...) has no receiver, and means the window.
const receiver = (target: EventTarget | undefined): EventTarget => target ?? (scope as unknown as EventTarget);

export class EventTarget {
  get [Symbol.toStringTag](): string {
    return classNameOf(this);
  }

  [eventParent](_event: Event): EventTarget | null {
    return null;
  }

  addEventListener(type: string, callback: unknown, options?: unknown): void {
    const target = receiver(this);
    const { once = false, signal } = Object(options) as { once?: boolean; signal?: AbortSignal };
    const capture = isCapture(options);
    const known = listeners.get(target) ?? [];
    if (signal?.aborted) return;
    if (!callback || known.some((each) => each.type === type && each.callback === callback && each.capture === capture))
      return;
    listeners.set(target, [...known, { type, callback, capture, once }]);
    signal?.addEventListener("abort", () => target.removeEventListener(type, callback, capture));
  }

  removeEventListener(type: string, callback: unknown, options?: unknown): void {
    const differs = (each: Listener): boolean =>
      each.type !== type || each.callback !== callback || each.capture !== isCapture(options);
    listeners.set(receiver(this), (listeners.get(receiver(this)) ?? []).filter(differs));
  }

  dispatchEvent(event: Event): boolean {
    const path: EventTarget[] = [];
    for (let at: EventTarget | null = receiver(this); at; at = at[eventParent](event)) path.push(at);
    flow.set(event, { path });
    event.target = receiver(this);
    [...path].reverse().forEach((target) => deliver(target, event, true));
    (event.bubbles ? path : path.slice(0, 1)).forEach((target) => deliver(target, event, false));
    Object.assign(event, { currentTarget: null, eventPhase: 0 });
    return !event.defaultPrevented;
  }
}

export function fire(target: object, type: string, init?: Bag): boolean {
  return (target as EventTarget).dispatchEvent(new Event(type, init));
}
