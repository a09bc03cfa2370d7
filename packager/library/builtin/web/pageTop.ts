export default (_settings: unknown, trigger: () => void): void => trigger();
