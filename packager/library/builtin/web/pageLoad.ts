// The stages of loading. They fire in order and once, also for a library that arrives after them.

export type Trigger = (event: object) => void;

const waiting = { domReady: [] as Trigger[], windowLoaded: [] as Trigger[] };

function fire(triggers: Trigger[], element: EventTarget, nativeEvent?: Event): void {
  for (const trigger of triggers.splice(0)) {
    trigger({ element, target: element, nativeEvent });
  }
}

function reachDomReady(nativeEvent?: Event): void {
  fire(waiting.domReady, document, nativeEvent);
}

function reachWindowLoaded(nativeEvent?: Event): void {
  reachDomReady();
  fire(waiting.windowLoaded, window, nativeEvent);
}

document.addEventListener("DOMContentLoaded", reachDomReady);
window.addEventListener("load", reachWindowLoaded);

// The timer lets every rule subscribe first.
if (document.readyState === "complete") {
  setTimeout(() => reachWindowLoaded());
} else if (document.readyState === "interactive") {
  setTimeout(() => reachDomReady());
}

export function onStage(stage: keyof typeof waiting, trigger: Trigger): void {
  waiting[stage].push(trigger);
}
