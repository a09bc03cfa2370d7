type Container = (
  module: object,
  exports: object,
  require: (id: string) => never,
  process: object,
  console: object,
) => void;

/** A method's source, such as "code() {}", is no expression until it stands in an object. */
function expressionOf(value: unknown): string {
  const source = String(value);
  try {
    Function(`return (${source}\n)`);
    return source;
  } catch {
    return `Object.values({${source}})[0]`;
  }
}

/** Runs a container.js, and writes its exports as JSON in which functions are marked strings. */
export default function exportContainer(container: Container, mark: string): string {
  const module = { exports: {} };
  const require = (id: string): never => {
    throw new Error(`it requires "${id}", and pkg gives a container no other files or modules`);
  };
  const silent = new Proxy({}, { get: () => () => undefined });
  container.call(module.exports, module, module.exports, require, { env: {} }, silent);
  const marked = (_key: string, value: unknown): unknown =>
    typeof value === "function" ? mark + expressionOf(value) : value;
  return JSON.stringify(module.exports, marked) ?? "null";
}
