import { listenerFor } from "./elementEvents";

export default (settings: { elementSelector?: string }, trigger: (event: object) => void): void => {
  // With a selector it listens first, as Core does. Without one it listens last, as in Adobe's sandbox.
  const capture = Boolean(settings.elementSelector);
  document.addEventListener("click", listenerFor(settings.elementSelector, trigger), capture);
};
