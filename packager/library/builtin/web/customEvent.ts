import { listenerFor } from "./elementEvents";

export default (settings: { type: string; elementSelector?: string }, trigger: (event: object) => void): void => {
  const listener = listenerFor(settings.elementSelector, (event) => {
    trigger({ ...event, detail: (event.nativeEvent as CustomEvent).detail });
  });
  // Capturing at the window also sees the events that do not bubble.
  window.addEventListener(settings.type, listener, true);
};
