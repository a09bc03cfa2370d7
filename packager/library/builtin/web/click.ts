export default (_settings: unknown, trigger: (detail: object) => void): void =>
  document.addEventListener("click", (event) => trigger({ element: document, target: event.target, nativeEvent: event }));
