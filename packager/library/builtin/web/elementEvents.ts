/** What a rule gets for a DOM event, as from Adobe's Core extension. */
export interface ElementEvent {
  /** The element that matched the selector, or the target if there is no selector. */
  element: EventTarget | null;
  target: EventTarget | null;
  nativeEvent: Event;
}

/** Returns a listener that passes on the events from within the elements that match. */
export function listenerFor(selector: string | undefined, handle: (event: ElementEvent) => void): EventListener {
  if (selector) {
    // An invalid selector throws now, where the engine names the rule, and not on every event.
    document.createElement("div").matches(selector);
  }
  return (nativeEvent) => {
    const { target } = nativeEvent;
    if (!selector) {
      handle({ element: target, target, nativeEvent });
      return;
    }
    const element = target instanceof Element ? target.closest(selector) : null;
    if (element) handle({ element, target, nativeEvent });
  };
}
