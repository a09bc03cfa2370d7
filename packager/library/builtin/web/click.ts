export default (_settings: unknown, trigger: (detail: object) => void): void =>
  document.addEventListener("click", (event) => trigger({ nativeEvent: event }));
